/// <reference path="./a.ts" />
/// <reference resolution-mode='require' types="node"/>
/// <reference lib="es2020" />
/// <reference no-default-lib="true" />
// <reference path="two-slashes.ts" />
// @ts-nocheck: a reason
// @ts-checker
// @ts-check
/** @jsx h
 * @jsxFrag Fragment @jsxRuntime classic */
/* @jsxImportSource @emotion/react*/
first();
/// <reference path="too-late.ts" />
// @ts-nocheck
// @ts-ignore
// not @ts-ignore
(a /* @ts-expect-error once, though read twice */, b);
/* first line
 * @ts-ignore */
// strait-ignore rule-a, rule-b -- a reason
<a>// @ts-ignore
{/* strait-ignore rule-c */}</a>;
