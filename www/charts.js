// Brings a chart on screen up to date by changing only what differs. Styling and laying out new elements would take
// most of a frame, and a finger's drag ends when the element under it goes.

const parser = document.createElement("template");

/**
 * Makes the children of `shown` like those of `wanted`, pairing them in order.
 * @param {Element} shown
 * @param {ParentNode} wanted It loses the nodes that are new.
 */
function updateChildren(shown, wanted) {
  const [olds, news] = [[...shown.childNodes], [...wanted.childNodes]];
  news.forEach((node, place) => (place < olds.length ? update(olds[place], node) : shown.append(node)));
  for (const old of olds.slice(news.length)) old.remove();
}

/**
 * @param {ChildNode} old
 * @param {ChildNode} node
 */
function update(old, node) {
  if (old.isEqualNode(node)) return;
  if (!(old instanceof Element && node instanceof Element && old.tagName === node.tagName)) return old.replaceWith(node);
  for (const name of old.getAttributeNames()) {
    if (!node.hasAttribute(name)) old.removeAttribute(name);
  }
  for (const name of node.getAttributeNames()) {
    const value = node.getAttribute(name) ?? "";
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  if (old.firstChild || node.firstChild) updateChildren(old, node);
}

/**
 * @param {Element} canvas
 * @param {string} svg From `src/chart/svg.rs`, which escapes all text. Empty for no chart.
 */
export function showChart(canvas, svg) {
  parser.innerHTML = svg;
  updateChildren(canvas, parser.content);
}
