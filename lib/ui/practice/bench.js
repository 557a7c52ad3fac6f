// Shows the state that the controls point at. Every state comes worked out from the server.
const HASTE = 5; // the tank fills this many times faster than its stopwatch says

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function addControl(form, {name, label, words, start}) {
  if (words.length === 1) return add(form, "input", {type: "hidden", name, value: 0});
  if (name === "arrangement") {
    const group = add(form, "div", {role: "radiogroup", ariaLabel: label, className: "sets"});
    return words.forEach((word, value) => {
      const choice = add(group, "label");
      add(choice, "input", {type: "radio", name, value, checked: value === start});
      choice.append(word);
    });
  }
  const place = add(form, "label", {className: "slider"});
  add(add(place, "span", {textContent: `${label}: `}), "b", {id: `said-${name}`, ariaHidden: "true"});
  add(place, "input", {type: "range", name, min: 0, max: words.length - 1, value: start, ariaLabel: label});
}

function build(parent, data) {
  const root = add(parent, "div", {className: "bench", benchName: data.name, innerHTML: data.drawing});
  const displays = add(root, "dl");
  for (const {name, label} of data.instruments.filter((one) => !one.dial)) {
    const display = add(displays, "div");
    add(display, "dt", {textContent: name === "time" ? "Time to fill" : label});
    add(display, "dd", {id: `shown-${name}`});
  }
  const controls = (root.controls = add(root, "form", {className: "controls", onsubmit: () => false}));
  const row = add(controls, "div", {className: "row"});
  root.start = add(row, "button", {type: "button"});
  root.record = add(row, "button", {type: "button", textContent: "Record", className: "primary"});
  data.controls.forEach((control) => addControl(control.name === "arrangement" ? row : controls, control));
  root.remark = add(root, "p", {role: "status"});
  const fold = add(root, "details");
  add(fold, "summary", {textContent: "Or read the instruments and type what they show"});
  root.typed = add(fold, "form", {className: "typed"});
  for (const {label, unit} of data.instruments) {
    add(add(root.typed, "label", {textContent: `${label} (${unit})`}), "input", {autocomplete: "off", maxLength: 12});
  }
  add(root.typed, "button", {textContent: "Add this reading"});
  return root;
}

const placesOf = (root) => root.data.controls.map(({name}) => +root.controls.elements[name].value);

function showInstrument(root, {name, unit, dial, resolution, decimals}, value) {
  const text = value === null ? "-" : (Math.round(value / resolution) * resolution + 0).toFixed(decimals);
  if (!dial) return (root.querySelector(`#shown-${name}`).textContent = value === null ? "no flow" : `${text} ${unit}`);
  const share = Math.min(Math.max((value - dial[0]) / (dial[1] - dial[0]), -0.03), 1.03);
  root.querySelector(`[data-part=${name}]`).style.rotate = `${root.data.sweep * (share - 0.5)}deg`;
  Object.assign(root.querySelector(`[data-meter=${name}]`), {ariaValueNow: text, ariaValueText: `${text} ${unit}`});
}

function show(root) {
  const {controls, instruments, states, remarks, wobbles} = root.data, places = placesOf(root);
  const [remark, ...steady] = states[places.reduce((index, place, n) => index * controls[n].options.length + place, 0)];
  const style = (part) => root.querySelector(`[data-part=${part}]`)?.style ?? {};
  controls.forEach(({name, options, words}, n) => {
    const said = root.querySelector(`#said-${name}`);
    if (said) said.textContent = root.controls.elements[name].ariaValueText = words[places[n]];
    style(name).translate = `0 ${-options[places[n]] / 7}px`;
  });
  for (const set of root.querySelectorAll("[data-set]")) set.style.display = set.dataset.set === controls[0].options[places[0]] ? "" : "none";
  const time = root.running ? steady.at(-1) : null;
  instruments.forEach((one, n) => {
    const still = one.name === "time" ? null : one.rest;
    showInstrument(root, one, root.running && steady[n] !== null ? steady[n] + wobbles[n] : still);
  });
  style("tank").animationDuration = `${time / HASTE}s`;
  root.remark.textContent = root.running ? remarks[remark] : "The pump is off.";
  root.start.textContent = root.running ? "Stop the pump" : "Start the pump";
  root.record.ariaDisabled = !root.running;
  const flags = {running: root.running, flowing: time, troubled: root.running && remarks[remark], large: root.data.large};
  for (const [name, on] of Object.entries(flags)) root.classList.toggle(name, Boolean(on));
}

export default function ({data, parentElement, setTriggerValue}) {
  let root = parentElement.querySelector(".bench");
  if (root?.benchName !== data.name) {
    root?.remove();
    root = build(parentElement, data);
  }
  if (root.data?.turn < data.turn) root.typed.reset();
  if (root.data?.revision !== data.revision) root.waiting = false;
  root.data = data;
  // One at a time, or a second press would overwrite the first on its way.
  const send = (typed) => {
    if (!root.waiting) setTriggerValue("reading", {places: placesOf(root), typed});
    root.waiting = true;
    setTimeout(() => (root.waiting = false), 3000);
    return false;
  };
  root.controls.oninput = () => show(root);
  root.start.onclick = () => show(Object.assign(root, {running: !root.running}));
  root.record.onclick = () => root.running && send(null);
  root.typed.onsubmit = () => send([...root.typed.querySelectorAll("input")].map((input) => input.value));
  show(root);
}
