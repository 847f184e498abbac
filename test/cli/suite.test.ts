// `bench` on the examples that the package ships.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { folderWith } from "../prove.ts";
import { commandIn } from "./command.ts";

const ert = commandIn(folderWith());

test("with no path, bench runs the shipped suite", () => {
  const { stdout } = ert("bench");
  const [, proved, all] = /smt alone proves (\d+) of (\d+)/.exec(stdout);
  assert.ok(Number(/auto proves (\d+) of/.exec(stdout)[1]) > Number(proved));
  assert.match(stdout, /queens\.ert +written +\d+ +\d+ +0 .*\n +explicit/);
  assert.ok(Number(proved) >= 25 && Number(all) > Number(proved));
});

test.run();
