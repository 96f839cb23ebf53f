// The settings file, as people type it. A zone that does not exist is quoted back, which shows
// exactly what was read.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { cuffd, scratchFolder } from "./support/index.js";

async function complaint(t, text) {
  const file = join(scratchFolder(t), "cuffd.conf");
  writeFileSync(file, text);
  return (await cuffd(t, ["check-config", "--config", file])).stderr;
}

test("comments, quotes, no-break spaces and letter case do not change a value", async (t) => {
  for (const [line, value] of [
    ["timezone = Nowhere  # checked", "Nowhere"],
    ["timezone = Nowhere ; checked", "Nowhere"],
    ["\u00a0TimeZone\u00a0=\u00a0Nowhere\u00a0", "Nowhere"],
    ['timezone = "No #where" # checked', "No #where"],
    ["timezone = 'Nowhere'", "Nowhere"],
    ["timezone = No/#;where", "No/#;where"],
  ])
    assert.match(
      await complaint(t, `[Station] ; ours\n${line}\n`),
      new RegExp(`and ${value} is not`),
    );
});

test("a password is never cut short at what may be a comment", async (t) => {
  const file = (password) => `[broker]\nusername = a\npassword = ${password}\n`;
  assert.match(await complaint(t, file("open ;sesame")), /line 3: .*quotes/);
  assert.equal(await complaint(t, file('"open ;sesame"')), "");
});

test("check-config does not call settings good that it was not given", async (t) => {
  const { code, stderr } = await cuffd(t, ["check-config"]);
  assert.equal(code, 2);
  assert.match(stderr, /--config/);
});

test("a file in a code page is refused, naming the line", async (t) => {
  const text = "[station]\r\n\r\ntimezone = Zürich\r\n";
  assert.match(await complaint(t, Buffer.from(text, "latin1")), /line 3: .*not UTF-8/);
  for (const encoding of ["utf8", "utf16le"])
    assert.match(await complaint(t, Buffer.from(`\ufeff${text}`, encoding)), /Zürich is not/);
});

test("a comment in a code page does no harm, nor changes the letters of a value", async (t) => {
  const file = (zone) =>
    Buffer.concat([
      Buffer.from("; Süd\n[station]\n", "latin1"),
      Buffer.from(`timezone = ${zone}`),
      Buffer.from(" # Süd\n", "latin1"),
    ]);
  assert.equal(await complaint(t, file("UTC")), "");
  assert.match(await complaint(t, file("Zürich")), /Zürich is not/);
});
