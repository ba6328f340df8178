// The Markdown files that users read.

import { readFileSync, readdirSync } from "node:fs";

const isMarkdown = (file) => file.endsWith(".md");
const FENCED = /^```(\w*)\n(.*?)^```$/gms;

export const PAGES = [...readdirSync(".").filter(isMarkdown), ...readdirSync("docs").filter(isMarkdown).map((file) => `docs/${file}`)];

export const blocks = (page, language) => [...readFileSync(page, "utf8").matchAll(FENCED)].filter((block) => block[1] === language).map((block) => block[2]);

export const prose = (page) => readFileSync(page, "utf8").replace(FENCED, "");
