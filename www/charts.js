// Brings a chart on screen up to date by changing only what differs. Styling and laying out new elements would take
// most of a frame. The SVG is from `src/chart/svg.rs`, which escapes all text and quotes every attribute.

/**
 * @typedef {object} Shape An element of the SVG.
 * @property {string} tag
 * @property {string} kind Its tag, and its task if it is a bar. Only shapes of one kind are turned into each other.
 * @property {string} attributes As written.
 * @property {string} text Escaped. An element has text or children, never both.
 * @property {Shape[]} children
 * @property {string} source The whole element, as written.
 */

const SVG = "http://www.w3.org/2000/svg";
const TAG = /<(\/?)(\w+)([^>]*)>([^<]*)/g;
const TASK = ' data-task="';
/** @type {Record<string, string>} */
const ENTITIES = { "&lt;": "<", "&gt;": ">", "&quot;": '"', "&amp;": "&" };

/** @param {string} text */
const unescaped = (text) => (text.includes("&") ? text.replace(/&\w+;/g, (entity) => ENTITIES[entity]) : text);

/**
 * @param {string} svg
 * @returns {Shape[]}
 */
function parse(svg) {
  /** @type {Shape[]} */
  const shapes = [];
  /** @type {{ shape: Shape, start: number }[]} */
  const open = [];
  for (const { 0: token, 1: slash, 2: tag, 3: attributes, 4: text, index } of svg.matchAll(TAG)) {
    if (slash) {
      const { shape, start } = /** @type {typeof open[0]} */ (open.pop());
      shape.source = svg.slice(start, index + token.length);
      continue;
    }
    const taskAt = tag === "rect" ? attributes.indexOf(TASK) : -1;
    const kind = taskAt < 0 ? tag : attributes.slice(taskAt, attributes.indexOf('"', taskAt + TASK.length));
    const shape = { tag, kind, attributes, text, children: [], source: token };
    (open.at(-1)?.shape.children ?? shapes).push(shape);
    if (!attributes.endsWith("/")) open.push({ shape, start: index });
  }
  return shapes;
}

/**
 * @param {Element} element
 * @param {string} before
 * @param {string} after
 */
function updateAttributes(element, before, after) {
  // Names, written as ` name=`, alternate with values.
  const [old, wanted] = [before.split('"'), after.split('"')];
  const nameAt = (/** @type {string[]} */ pieces, /** @type {number} */ place) => pieces[place].slice(1, -1);
  const hasSameNames = old.length === wanted.length && old.every((piece, place) => place % 2 === 1 || piece === wanted[place]);
  for (let place = 0; !hasSameNames && place + 1 < old.length; place += 2) element.removeAttribute(nameAt(old, place));
  for (let place = 0; place + 1 < wanted.length; place += 2) {
    if (!hasSameNames || old[place + 1] !== wanted[place + 1]) element.setAttribute(nameAt(wanted, place), unescaped(wanted[place + 1]));
  }
}

/** @param {Shape} shape */
function create({ tag, attributes, text, children }) {
  const element = document.createElementNS(SVG, tag);
  updateAttributes(element, "", attributes);
  if (text) element.textContent = unescaped(text);
  for (const child of children) element.append(create(child));
  return element;
}

/**
 * @param {Element} element
 * @param {Shape} before
 * @param {Shape} after
 */
function update(element, before, after) {
  if (before.source === after.source) return;
  if (before.attributes !== after.attributes) updateAttributes(element, before.attributes, after.attributes);
  if (before.text !== after.text) element.textContent = unescaped(after.text);
  updateChildren(element, before.children, after.children);
}

/**
 * Pairs old and new in order. Where they differ in kind, the old one goes if there are too many like it.
 * @param {Element} parent
 * @param {Shape[]} before
 * @param {Shape[]} after
 */
function updateChildren(parent, before, after) {
  if (before.length + after.length === 0) return;
  /** @type {Map<string, number>} */
  const surplus = new Map();
  /** @type {(shape: Shape, change: number) => void} */
  const count = ({ kind }, change) => void surplus.set(kind, (surplus.get(kind) ?? 0) + change);
  before.forEach((shape) => count(shape, 1));
  after.forEach((shape) => count(shape, -1));

  const elements = [...parent.children];
  // A translator or another extension may have added or removed some.
  if (elements.length !== before.length) return parent.replaceChildren(...after.map(create));
  let next = 0;
  before.forEach((old, place) => {
    while (old.kind !== after[next]?.kind && Number(surplus.get(old.kind)) <= 0) {
      elements[place].before(create(after[next]));
      count(after[next++], 1);
    }
    if (old.kind === after[next]?.kind) return update(elements[place], old, after[next++]);
    elements[place].remove();
    count(old, -1);
  });
  for (const shape of after.slice(next)) parent.append(create(shape));
}

/** @type {WeakMap<Element, Shape[]>} */
const shown = new WeakMap();

/**
 * @param {Element} canvas
 * @param {string} svg Empty for no chart.
 */
export function showChart(canvas, svg) {
  const [before, after] = [shown.get(canvas) ?? [], parse(svg)];
  if (before.length === 0) canvas.innerHTML = svg;
  else updateChildren(canvas, before, after);
  shown.set(canvas, after);
}
