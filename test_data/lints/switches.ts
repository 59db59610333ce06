// with incomplete-switch
type Shape = { kind: "disc" } | { kind: "ring" } | { kind: "bar" };
enum Level {
  Low,
  High,
}

export function incomplete(shape: Shape, level: Level | undefined, value: string | number | null) {
  switch (shape.kind) { // warn incomplete-switch
    case "disc":
    case "ring":
  }
  switch (level) { // warn incomplete-switch
    case Level.Low:
    case Level.High:
  }
  switch (typeof value) { // warn incomplete-switch
    case "string":
    case "number":
  }
}

export function complete(shape: Shape, text: string, level: Level) {
  if (shape.kind === "bar") return;
  switch (shape.kind) {
    case "disc":
    case "ring":
  }
  switch (level) {
    case Level.Low:
    default:
  }
  switch (text) {
    case "a":
  }
  switch (true) {
    case text === "a":
  }
}

const up = Symbol(), down = Symbol();
export function otherUnits(unit: ("px" | "em") & { checked: true }, way: typeof up | typeof down, gap: "tight" | "wide" | number) {
  switch (unit) { // warn incomplete-switch
    case "px":
  }
  switch (way) { // warn incomplete-switch
    case up:
  }
  switch (gap) { // warn incomplete-switch
    case "tight":
  }
}

export function otherUnitsCovered(way: typeof up | typeof down, gap: "tight" | "wide" | number, name?: string) {
  switch (way) {
    case up:
    case down:
  }
  switch (gap) {
    case "tight":
    case "wide":
  }
  switch (name) {
    case "a":
  }
}
