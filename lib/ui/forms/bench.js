// The drawing is our own markup. The cards may hold a visitor's text, which is only set as text.
function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

export default function ({data, parentElement, setTriggerValue}) {
  const root = parentElement.querySelector(".bench") ?? add(parentElement, "div", {className: "bench"});
  const shape = data.drawing + data.cards.map((card) => card.key);
  // The buttons stay in place, since leaving a field redraws them between a press and its release.
  if (root.shape !== shape) {
    Object.assign(root, {shape, innerHTML: data.drawing});
    const cards = add(root, "div", {className: "cards"});
    for (const card of data.cards) add(cards, "button").dataset.station = card.key;
  }
  for (const card of data.cards) {
    const button = root.querySelector(`button[data-station="${card.key}"]`);
    button.replaceChildren();
    add(button, "b", {textContent: card.title});
    for (const line of card.values) add(button, "span", {textContent: line});
    for (const line of card.accuracies) add(button, "span", {textContent: line, className: "accuracy"});
    if (button.children.length === 1) add(button, "span", {textContent: "Nothing given", className: "accuracy"});
    for (const line of button.children) line.style.pointerEvents = "none";
    button.ariaPressed = card.key === data.open;
  }
  for (const part of root.querySelectorAll("[data-station]")) {
    part.classList.toggle("open", part.dataset.station === data.open);
    part.onclick = () => setTriggerValue("open", part.dataset.station);
  }
}
