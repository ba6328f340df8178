// Brings a chart on screen up to date by changing only what differs. Styling and laying out new elements would take
// most of a frame, and a finger's drag ends when the element under it goes.

const parser = document.createElement("template");

/**
 * Makes the children of `shown` like those of `wanted`, pairing them in order.
 * @param {Element} shown
 * @param {ParentNode} wanted It loses the nodes that are new.
 */
function updateChildren(shown, wanted) {
  let [old, node] = [shown.firstChild, wanted.firstChild];
  while (old || node) {
    const [nextOld, nextNode] = [old?.nextSibling ?? null, node?.nextSibling ?? null];
    if (old && node) update(old, node);
    else if (node) shown.append(node);
    else old?.remove();
    old = nextOld;
    node = nextNode;
  }
}

/**
 * @param {ChildNode} old
 * @param {ChildNode} node
 */
function update(old, node) {
  if (old.isEqualNode(node)) return;
  if (!(old instanceof Element && node instanceof Element && old.tagName === node.tagName)) return old.replaceWith(node);
  const names = node.getAttributeNames();
  for (const name of names) {
    const value = node.getAttribute(name) ?? "";
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  if (old.attributes.length > names.length) {
    for (const name of old.getAttributeNames()) if (!names.includes(name)) old.removeAttribute(name);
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
