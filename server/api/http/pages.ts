import { hash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import fastifyStatic from "@fastify/static";
import type { FastifyInstance, FastifyReply } from "fastify";
import { needing } from "./permissions";
import { pathOf } from "./refusals";

interface Page {
  html: string;
  policy: string;
}

const INLINE_SCRIPT = /<script(?![^>]*\ssrc=)[^>]*>(.*?)<\/script>/gis;

/** Lets a page run its own inline scripts, by their hashes, and load only from this server. */
function policyFor(html: string): string {
  const hashes = [...html.matchAll(INLINE_SCRIPT)].map(
    ([, script = ""]) => `'sha256-${hash("sha256", script, "base64")}'`,
  );
  return [
    "default-src 'self'",
    ["script-src 'self'", ...new Set(hashes)].join(" "),
    // Dialogs, charts and progress bars set styles as they run.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}

/** By address: index.html is /, and sessions.html is /sessions. */
function readPages(folder: string): Map<string, Page> {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return new Map(
    files
      .filter((file) => file.endsWith(".html"))
      .map((file) => {
        const html = readFileSync(join(folder, file), "utf8");
        return [addressOf(`/${file.replaceAll(sep, "/")}`), { html, policy: policyFor(html) }];
      }),
  );
}

const addressOf = (path: string) => path.replace(/(\/index\.html|\.html|\/)$/, "");

const sendPage = (reply: FastifyReply, { html, policy }: Page) =>
  reply
    .headers({ "content-security-policy": policy, "cache-control": "no-cache" })
    .type("text/html; charset=utf-8")
    .send(html);

/** Serves Next's static export. */
export async function pageRoutes(app: FastifyInstance, folder: string): Promise<void> {
  if (!existsSync(folder)) {
    app.get("/*", needing("public"), (_request, reply) =>
      reply.code(503).send("The console's pages have not been built. Run: npm run build"),
    );
    return;
  }
  const pages = readPages(folder);
  await app.register(fastifyStatic, {
    root: folder,
    serve: false,
    index: false,
    dotfiles: "ignore",
  });

  app.get<{ Params: { "*": string } }>("/*", needing("public"), (request, reply) => {
    const path = pathOf(request);
    const page = pages.get(addressOf(path));
    if (page) return sendPage(reply, page);
    // These files have their content's hash in their names.
    const caching = path.startsWith("/_next/static/") ? { maxAge: "1y", immutable: true } : {};
    return reply.sendFile(request.params["*"], caching);
  });

  app.setNotFoundHandler((_request, reply) => {
    const page = pages.get("/404");
    return page ? sendPage(reply.code(404), page) : reply.code(404).send("Not found.");
  });
}
