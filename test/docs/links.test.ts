import { dirname, join } from "node:path/posix";
import { expect, test } from "vitest";
import { checkoutFiles } from "../package/copy-checkout.js";
import { PAGES, proseOf } from "./pages.js";

const files = checkoutFiles();

/** As GitHub makes them. */
function anchorsOf(page) {
  const headings = [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-"));
}

function resolves(page, link) {
  const [path, anchor] = decodeURI(link).split("#");
  const target = path ? join(dirname(page), path).replace(/\/$/, "") : page;
  if (!files.some((file) => file === target || file.startsWith(`${target}/`))) return false;
  return !anchor || !target.endsWith(".md") || anchorsOf(target).includes(anchor);
}

test.each(PAGES)("every relative link in %s leads to a file of the checkout, and to its heading", (page) => {
  const prose = proseOf(page).replace(/`[^`\n]*`|\$\$[^]*?\$\$/g, "");
  const links = [...prose.matchAll(/\]\(([^)\s]+)[^)]*\)|\bsrc="([^"]+)"/g)].map((match) => match[1] ?? match[2]);
  expect(links.filter((link) => !/^[a-z]+:/.test(link) && !resolves(page, link))).toEqual([]);
});
