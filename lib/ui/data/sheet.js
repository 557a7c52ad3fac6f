// The painted sheet. A cell's text is only ever set as text.
const KEY = {
  reading: "readings", label: "labels", constant: "constants", own: "your own results",
  maker: "the maker's", open: "to be answered", doubted: "doubtful", aside: "set aside",
};
const MOVES = {ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1]};
const letter = (at) => (at >= 26 ? letter(Math.floor(at / 26) - 1) : "") + String.fromCharCode(65 + (at % 26));

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), {textContent: text, className}));
}

function drawTable(scroll, data) {
  const table = add(scroll, "table");
  const width = data.rows[0]?.[1].length ?? 0;
  const top = add(add(table, "thead"), "tr");
  add(top, "td");
  for (let at = 0; at < width; at++) add(top, "th", letter(at)).dataset.column = at;
  const body = add(table, "tbody");
  let last = -1;
  for (const [row, cells] of data.rows) {
    if (row > last + 1) add(add(body, "tr"), "td", `rows ${last + 2} to ${row} are not shown`, "gap").colSpan = width + 1;
    last = row;
    const line = add(body, "tr");
    add(line, "th", row + 1).dataset.row = row;
    cells.forEach(([text, paint, readAs, reason, tone], column) => {
      const cell = add(line, "td", "", paint);
      if (readAs) add(cell, "b", readAs, tone);
      cell.append(text);
      cell.title = [text, reason].filter(Boolean).join("\n");
      Object.assign(cell.dataset, {row, column, cell: letter(column) + (row + 1)});
    });
  }
  return width;
}

export default function ({data, parentElement, setTriggerValue}) {
  const old = parentElement.querySelector(".painted");
  const drawn = JSON.stringify([data.sheet, data.rows]);
  // Drawing it again would end a drag that has already begun.
  if (old?.drawn === drawn) return old.show(data.selected, setTriggerValue);
  const before = old?.querySelector(".scroll");
  const [left, top] = before ? [before.scrollLeft, before.scrollTop] : [0, 0];
  old?.remove();
  const root = Object.assign(add(parentElement, "div", "", "painted"), {drawn});
  let send = setTriggerValue, anchor = null, end = null, dragging = false;

  if (data.sheets.length > 1) {
    const bar = add(root, "div", "", "sheets");
    data.sheets.forEach((name, sheet) => {
      const button = add(bar, "button", name);
      button.ariaPressed = sheet === data.sheet;
      button.onclick = () => send("select", [sheet, -1, -1, -1, -1, 0]);
    });
  }
  const scroll = add(root, "div", "", "scroll");
  Object.assign(scroll, {tabIndex: 0, role: "group", ariaLabel: "The sheet. Arrow keys move, Shift extends, Enter selects."});
  const width = drawTable(scroll, data);
  scroll.scrollTo(left, top);
  const key = add(root, "div", "", "key");
  for (const [paint, words] of Object.entries(KEY)) if (scroll.querySelector(`td.${paint}`)) add(key, "span", words, paint);
  if (data.width > width) add(key, "span", `columns after ${letter(width - 1)} are not shown`);

  const cells = [...scroll.querySelectorAll("td[data-cell]")];
  const mark = (range) => cells.forEach((cell) => {
    const row = +cell.dataset.row, column = +cell.dataset.column;
    cell.classList.toggle("selected", !!range && row >= range[0] && row <= range[1] && column >= range[2] && column <= range[3]);
  });
  // A letter has no row, and a row's number no column: each then stands for all of them.
  const span = (axis, count) => {
    const ends = [anchor[axis], end[axis]].filter((at) => !Number.isNaN(at));
    return Number.isNaN(anchor[axis]) ? [0, count - 1] : [Math.min(...ends), Math.max(...ends)];
  };
  const range = () => [...span(0, data.height), ...span(1, Math.min(data.width, 702))];
  const report = () => send("select", [data.sheet, ...range(), +Number.isNaN(anchor[0])]);
  const place = (event) => {
    const found = event.target.closest("[data-row], [data-column]");
    return found && [+found.dataset.row, +found.dataset.column];
  };
  const reach = (at, extend) => {
    end = at;
    if (!extend || !anchor) anchor = at;
    mark(range());
  };

  scroll.onmousedown = (event) => {
    if (event.button || !place(event)) return;
    dragging = true;
    reach(place(event), event.shiftKey);
    window.addEventListener("mouseup", () => { dragging = false; report(); }, {once: true});
  };
  scroll.onmouseover = (event) => dragging && place(event) && reach(place(event), true);
  scroll.onkeydown = (event) => {
    if (event.key === "Enter" && anchor) return report();
    const move = MOVES[event.key];
    if (!move || !cells.length) return;
    event.preventDefault();
    const rows = data.rows.map(([row]) => row);
    const within = (at, count) => Math.min(Math.max(at, 0), count - 1);
    const at = end
      ? [rows[within(rows.indexOf(end[0]) + move[0], rows.length)], within((end[1] || 0) + move[1], width)]
      : [rows[0], 0];
    reach(at, event.shiftKey);
    scroll.querySelector(`[data-cell="${letter(at[1])}${at[0] + 1}"]`).scrollIntoView({block: "nearest", inline: "nearest"});
  };
  root.show = (selected, trigger) => {
    send = trigger;
    if (!dragging) mark(selected);
  };
  mark(data.selected);
}
