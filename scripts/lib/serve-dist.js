// Serves dist/ on PORT, or on 8080 or any free port if that is not set.

import { serve } from "./server.js";

const chosen = process.env.PORT;
const site = await serve("dist", { port: Number(chosen ?? 8080) }).catch((error) => {
  if (chosen) throw error;
  return serve("dist");
});
console.log(`dagwatt is at ${site.url}`);
