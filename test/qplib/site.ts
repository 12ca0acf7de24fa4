/** A stand-in for the QPLIB site, as a folder and on loopback. */
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join, relative } from "node:path";
import { afterAll, beforeEach, vi } from "vitest";
import { sampleText } from "../formats/models.js";
import { scratchFolder } from "../support/environment.js";

/** 0067 is there as .qplib, 3815 only as .lp, and the other two not at all. */
export const FILES = {
  "instancedata.csv": `name,donor,probtype,objsense,nvars,nbinvars,nintvars,ncons,nobjquadnz,solobjvalue
QPLIB_0018,"Roe, R.",QCL,min,50,0,0,1,1275,-6.5
QPLIB_0067,,QGL,max,4,1,2,3,4,37.25
QPLIB_3815,,QGL,max,4,1,2,3,4,
QPLIB_10050,,CBN,min,150,150,0,0,9,-25
`,
  "qplib/QPLIB_0067.qplib": sampleText("qplib"),
  "lp/QPLIB_3815.lp": sampleText("lp"),
};

export function siteFolder(files = FILES) {
  const folder = scratchFolder();
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  return folder;
}

export function filesIn(folder) {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return entries.map((entry) => relative(folder, join(entry.parentPath, entry.name))).sort();
}

// The machine's own settings must not send a test anywhere else.
beforeEach(() => {
  for (const name of ["http_proxy", "https_proxy", "no_proxy", "miqp_bench_qplib_mirror", "miqp_bench_qplib_cache"])
    for (const spelling of [name, name.toUpperCase()]) vi.stubEnv(spelling, undefined);
});

const servers = [];
afterAll(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

/** `answer` gets the response, the path asked for and the number of the request, from 1. */
export async function listen(answer) {
  const requests = [];
  const server = createServer((request, response) => answer(response, request.url, requests.push(request.url)));
  servers.push(server);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}`, requests, server };
}

export function fromFolder(folder) {
  return (response, path) =>
    existsSync(join(folder, path)) ? response.end(readFileSync(join(folder, path))) : response.writeHead(404).end();
}

/** A server that drops every connection, as being offline does. */
export async function unreachable() {
  const site = await listen(() => {});
  site.server.on("connection", (socket) => socket.resetAndDestroy());
  return site;
}
