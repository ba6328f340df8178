// Works out which Rust files use which, from their text.

/** @typedef {string[]} Path The segments of a Rust path, such as `["crate", "model", "graph"]`. */

const COMMENT_OR_LITERAL = /\/\/.*|\/\*[\s\S]*?\*\/|\br(#*)"[\s\S]*?"\1|"(?:\\[\s\S]|[^"\\])*"|'(?:\\.|[^'\\])'/g;
const INLINE_TESTS = /^#\[cfg\(test\)\]\s*mod \w+ \{[\s\S]*?^\}/gm;
const VISIBILITY = /\bpub\([^)]*\)/g;
const USE_DECLARATION = /\buse\s+([^;]+);/g;
const QUALIFIED_NAME = /(?<![\w:])\w+(?:::\w+)+/g;

/**
 * `model/graph.rs` is `["model", "graph"]`, and `lib.rs` is `[]`.
 * @param {string} file Relative to `src`.
 * @returns {Path}
 */
function moduleOf(file) {
  return file === "lib.rs" ? [] : file.replace(/(\/mod)?\.rs$/, "").split("/");
}

/**
 * Expands the braces of a `use` declaration.
 * @param {string} tree
 * @returns {Path[]}
 */
function pathsOfUse(tree) {
  /** @type {Path[]} */
  const paths = [];
  /** @type {Path[]} */
  const prefixes = [[]];
  /** @type {Path} */
  let segments = [];
  for (const token of `${tree.replace(/\bas\s+\w+/g, "")},`.match(/\w+|[{},*]/g) ?? []) {
    if (!"{},".includes(token)) {
      segments.push(token);
      continue;
    }
    const path = [...prefixes[prefixes.length - 1], ...segments];
    if (token === "{") prefixes.push(path);
    else if (segments.length > 0) paths.push(path);
    if (token === "}") prefixes.pop();
    segments = [];
  }
  return paths;
}

/**
 * Every path that a file names outside its comments, strings and tests.
 * @param {string} text
 * @returns {Path[]}
 */
function pathsIn(text) {
  const code = text.replace(COMMENT_OR_LITERAL, "").replace(INLINE_TESTS, "").replace(VISIBILITY, "");
  const declared = [...code.matchAll(USE_DECLARATION)].flatMap(([, tree]) => pathsOfUse(tree));
  const inline = code.replace(USE_DECLARATION, "").match(QUALIFIED_NAME) ?? [];
  // After `use crate::format;`, the name `format::link` starts at the crate.
  const inScope = new Map(declared.map((path) => path.filter((segment) => segment !== "self")).map((path) => [path.at(-1), path]));
  /** @type {(name: Path) => Path} */
  const expand = ([first, ...rest]) => [...(inScope.get(first) ?? [first]), ...rest];
  return [...declared, ...inline.map((name) => expand(name.split("::")))];
}

/**
 * The file of the deepest module on a path.
 * @param {Path} path
 * @param {Path} from The module in which the path is written.
 * @param {Map<string, string>} files By the name of their module.
 */
function fileOf(path, from, files) {
  let module = from;
  for (const segment of path) {
    if (segment === "crate") module = [];
    else if (segment === "super") module = module.slice(0, -1);
    else if (files.has([...module, segment].join("::"))) module = [...module, segment];
    else if (segment !== "self") break;
  }
  return files.get(module.join("::"));
}

/**
 * For each file, the other files that it uses. Declaring a module is not using it.
 * @param {Map<string, string>} sources The text of each file, by its path under `src`.
 * @returns {Map<string, Set<string>>}
 */
export function importGraph(sources) {
  const files = new Map([...sources.keys()].map((file) => [moduleOf(file).join("::"), file]));
  /** @type {(file: string, text: string) => Set<string>} */
  const usedBy = (file, text) => {
    const used = pathsIn(text).flatMap((path) => fileOf(path, moduleOf(file), files) ?? []);
    return new Set(used.filter((other) => other !== file));
  };
  return new Map([...sources].map(([file, text]) => [file, usedBy(file, text)]));
}
