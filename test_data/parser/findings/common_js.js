/** @import { A } from "tag" */
/** Prose that has import("nothing"). @type {import("type").B} */
const b = require("required"), c = d.require("member"), e = require(f);
