import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, relative } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { findBinary, type Search } from "./binary";

const inPackage = `node_modules/smelt-${process.platform}-${process.arch}/smelt`;
let root = "";
const at = (name: string) => join(root, name);

function put(name: string, mode = 0o755) {
  mkdirSync(dirname(at(name)), { recursive: true });
  writeFileSync(at(name), "", { mode });
}

const find = (search: Partial<Search> = {}) =>
  relative(root, findBinary({ trusted: true, folders: [at("repo/shop")], themes: [], configured: "", path: at("bin"), ...search }));

beforeEach(() => {
  root = realpathSync(mkdtempSync(join(tmpdir(), "smelt-")));
  put("bin/smelt");
  put("repo/shop/tools/smelt");
});
afterEach(() => rmSync(root, { recursive: true }));

test("the nearest package comes before the PATH", () => {
  expect(find()).toBe("bin/smelt");
  for (const dir of ["repo", "repo/shop", "repo/shop/node_modules/smelt", "repo/shop/theme"]) {
    put(`${dir}/${inPackage}`);
    expect(find({ themes: [at("repo/shop/theme/sections")] })).toBe(`${dir}/${inPackage}`);
  }
});

test("pnpm's layout", () => {
  const store = "repo/shop/node_modules/.pnpm/smelt@1.0.0";
  put(`${store}/${inPackage}`);
  put(`${store}/node_modules/smelt/package.json`);
  symlinkSync(at(`${store}/node_modules/smelt`), at("repo/shop/node_modules/smelt"));
  expect(find()).toBe(`${store}/${inPackage}`);
});

test("the setting comes first, and a wrong one is an error", () => {
  put(`repo/shop/${inPackage}`);
  expect(find({ configured: "tools/smelt" })).toBe("repo/shop/tools/smelt");
  expect(find({ configured: at("bin/smelt") })).toBe("bin/smelt");
  expect(() => find({ configured: "tools" })).toThrow('smelt.path is "tools"');
});

test("what cannot be run is skipped, and so are relative entries of the PATH", () => {
  put("plain/smelt", 0o644);
  put("folder/smelt/file");
  const path = [at("plain"), at("folder"), relative(".", at("bin"))].join(delimiter);
  expect(() => find({ path })).toThrow("nor on the PATH");
});

test("an untrusted workspace supplies no binary", () => {
  put(`repo/${inPackage}`);
  put(`repo/shop/${inPackage}`);
  symlinkSync(at("repo/shop/tools"), at("into"));
  symlinkSync(at("repo"), at("repo/shop/out"));
  put("repo/smelt");
  const path = ["repo/shop/tools", "into", "repo/shop/out", "bin"].map(at).join(delimiter);
  expect(find({ trusted: false, path })).toBe("bin/smelt");
  expect(find({ trusted: false, configured: at("bin/smelt") })).toBe("bin/smelt");
  for (const configured of ["tools/smelt", "../smelt", at("repo/shop/tools/smelt")]) {
    expect(() => find({ trusted: false, configured })).toThrow("once you trust it");
  }
});
