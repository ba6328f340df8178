// Share links, packed and unpacked with no help from dagwatt.

import { deflateSync, inflateSync } from "node:zlib";

export const fragmentOf = (project, view) => `#v${project.version}.${deflateSync(JSON.stringify({ project, view })).toString("base64url")}`;

export const contentsOf = (link) => JSON.parse(inflateSync(Buffer.from(link.split(/#v\d\./)[1], "base64url")));
