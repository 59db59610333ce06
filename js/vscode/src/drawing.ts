// A flow graph as a page with one SVG. The page runs no script.
import { randomUUID } from "node:crypto";
import { graphlib, layout } from "@dagrejs/dagre";
import type { Range } from "vscode-languageclient";

/** The answer to `strait/flowGraph`. */
export interface FlowGraph {
  nodes: FlowNode[];
  edges: FlowEdge[];
}

export interface FlowNode {
  kind: string;
  label: string;
  range: Range | null;
  isDead: boolean;
}

interface FlowEdge {
  from: number;
  to: number;
  conditions: string[];
  isDead: boolean;
}

interface Point {
  x: number;
  y: number;
}

interface Size {
  width: number;
  height: number;
}

/** Where a click on a node leads. */
type Link = (range: Range) => string;

const CHARACTER: Size = { width: 7.3, height: 16 };
const BRANCH: Size = { width: 18, height: 18 };
const PADDING = 9;
/** A wide graph shrinks to fit the panel, as far as its text can still be read. */
const MIN_SCALE = 0.7;

const STYLE = `
  svg { font: 12px monospace; overflow: visible; max-width: 100%; height: auto; }
  text { fill: var(--vscode-editor-foreground); text-anchor: middle; dominant-baseline: central; white-space: pre; }
  .node rect, .node polygon { fill: var(--vscode-editorWidget-background); stroke: var(--vscode-editor-foreground); }
  .exit rect { stroke-width: 2.5; }
  a:hover rect, a:focus rect { stroke: var(--vscode-focusBorder); }
  .edge path { fill: none; stroke: var(--vscode-descriptionForeground); marker-end: url(#arrow); }
  .edge text { fill: var(--vscode-textLink-foreground); }
  .edge text { stroke: var(--vscode-editor-background); stroke-width: 5; paint-order: stroke; }
  marker path { fill: var(--vscode-descriptionForeground); }
  .dead { opacity: 0.55; }
  .dead rect, .dead polygon, .dead path { stroke-dasharray: 4 3; }`;

export function page(graph: FlowGraph, link: Link): string {
  const [nonce, { svg, width }] = [randomUUID(), picture(graph, link)];
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'nonce-${nonce}'">
<style nonce="${nonce}">${STYLE} svg { min-width: ${width * MIN_SCALE}px; }</style>
</head>
<body>${svg}</body>
</html>`;
}

function picture({ nodes, edges }: FlowGraph, link: Link): { svg: string; width: number } {
  const placed = new graphlib.Graph({ multigraph: true });
  placed.setGraph({ ranksep: 36, nodesep: 28, marginx: 12, marginy: 12 });
  nodes.forEach((node, index) => {
    placed.setNode(String(index), node.kind === "branch" ? { ...BRANCH } : sizeOf([captionOf(node)], PADDING));
  });
  edges.forEach(({ from, to, conditions }, index) => {
    placed.setEdge(String(from), String(to), { ...sizeOf(conditions, 0), labelpos: "c" }, String(index));
  });
  layout(placed);

  const { width, height } = placed.graph() as Size;
  const arrow = '<marker id="arrow" markerWidth="8" markerHeight="8" refX="8" refY="4" orient="auto">';
  const parts = [
    `<svg width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="group" aria-label="Flow graph">`,
    `${arrow}<path d="M0 0L8 4L0 8z"/></marker>`,
    ...edges.map((edge, index) => drawnEdge(edge, placed.edge(String(edge.from), String(edge.to), String(index)))),
    ...nodes.map((node, index) => drawnNode(node, placed.node(String(index)), link)),
    "</svg>",
  ];
  return { svg: parts.join("\n"), width };
}

function drawnNode(node: FlowNode, { x, y, width, height }: Point & Size, link: Link): string {
  const [left, top] = [x - width / 2, y - height / 2];
  const radius = ["start", "end", "loop"].includes(node.kind) ? height / 2 : 2;
  const shape =
    node.kind === "branch"
      ? `<polygon points="${left},${y} ${x},${top} ${left + width},${y} ${x},${top + height}"/>`
      : `<rect x="${left}" y="${top}" width="${width}" height="${height}" rx="${radius}"/>` +
        drawnText([captionOf(node)], { x, y });
  const group = `<g class="node ${escaped(node.kind)}${node.isDead ? " dead" : ""}">${shape}</g>`;
  return node.range ? `<a href="${escaped(link(node.range))}">${group}</a>` : group;
}

function drawnEdge({ conditions, isDead }: FlowEdge, route: Point & { points: Point[] }): string {
  const line = route.points.map(({ x, y }, index) => `${index === 0 ? "M" : "L"}${x} ${y}`).join("");
  return `<g class="edge${isDead ? " dead" : ""}"><path d="${line}"/>${drawnText(conditions, route)}</g>`;
}

function drawnText(lines: string[], { x, y }: Point): string {
  const first = y - ((lines.length - 1) * CHARACTER.height) / 2;
  return lines
    .map((line, row) => `<text x="${x}" y="${first + row * CHARACTER.height}">${escaped(line)}</text>`)
    .join("");
}

function captionOf({ label, range }: FlowNode): string {
  return range ? `${range.start.line + 1}: ${label}` : label;
}

function sizeOf(lines: string[], padding: number): Size {
  const longest = lines.reduce((most, line) => Math.max(most, line.length), 0);
  return { width: longest * CHARACTER.width + 2 * padding, height: lines.length * CHARACTER.height + padding };
}

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
