// Handles to types, signatures and what declares a type.
import { asText, invalid } from "./arguments.js";
import type { Answer, Location, Type } from "./data.js";
import { StraitError } from "./error.js";
import { Handle } from "./handle.js";
import type { Literal, Parameter, Property, TypeKind } from "./shapes.js";

export class TypeHandle extends Handle {
  kind(): TypeKind {
    return this.ask("kind");
  }

  /** Whether neither it nor any part of it is unresolved. */
  isResolved(): boolean {
    return this.ask("isResolved");
  }

  /** The flattened union, with `boolean` as `true` and `false`. Any other type is its own one member. */
  members(): TypeHandle[] {
    return this.ask("members");
  }

  /** Those of an intersection. Any other type is its own one part. */
  parts(): TypeHandle[] {
    return this.ask("parts");
  }

  /** The one value of a literal type, of `null`, or of an enum's member. */
  literal(): Literal | undefined {
    return this.ask("literal");
  }

  /** Its class, interface or enum, or else the alias that it goes by. */
  declaration(): Declaration | undefined {
    return this.ask("declaration");
  }

  /** Those of its declaration, the element of an array, or the elements of a tuple. */
  typeArguments(): TypeHandle[] {
    return this.ask("typeArguments");
  }

  /** What its class or interface directly extends. */
  bases(): TypeHandle[] {
    return this.ask("bases");
  }

  /** Whether each of its values is an instance of the standard library's `Promise`, say, and not of a namesake. */
  isStandard(name: string): Answer {
    return this.ask({ isStandard: asText("a type's name", name) });
  }

  /** What is known of a generic type, whatever its type arguments are. */
  constraint(): TypeHandle {
    return this.ask("constraint");
  }

  properties(): Property[] {
    return this.ask("properties");
  }

  property(name: string): Property | undefined {
    return this.ask({ property: asText("a property's name", name) });
  }

  callSignatures(): Signature[] {
    return this.ask("callSignatures");
  }

  constructSignatures(): Signature[] {
    return this.ask("constructSignatures");
  }

  /** What `await` makes of it. */
  awaited(): TypeHandle {
    return this.ask("awaited");
  }

  /** The target may be from another file. Not known if it is from another project. */
  isAssignableTo(target: TypeHandle): Answer {
    return this.ask({ isAssignableTo: this.#reference(target) });
  }

  /** Like `===`, but also for a type that was reached through another file. */
  equals(other: TypeHandle): boolean {
    return this.ask({ equals: this.#reference(other) });
  }

  /** The type as plain data. */
  describe(): Type {
    return this.ask("describe");
  }

  /** As TypeScript prints it. */
  override toString(): string {
    return this.ask("text");
  }

  #reference(other: TypeHandle): { view: number; id: number } {
    if (!(other instanceof TypeHandle)) throw invalid("the other type", "a TypeHandle", other);
    if (!this.view.sharesHostWith(other.view)) {
      throw new StraitError("invalid-argument", "the other type is from another host");
    }
    other.view.ensureCurrent();
    return { view: other.view.index, id: other.id };
  }
}

/** One way to call a function. */
export class Signature extends Handle {
  /** Without `this`. */
  parameters(): Parameter[] {
    return this.ask("parameters");
  }

  returnType(): TypeHandle {
    return this.ask("returnType");
  }

  /** Those that have no arguments yet. */
  typeParameters(): TypeHandle[] {
    return this.ask("typeParameters");
  }

  /** As a function type. */
  override toString(): string {
    return this.ask("text");
  }
}

/** A class, interface, enum or type alias, with all its declarations merged. */
export class Declaration extends Handle {
  name(): string {
    return this.ask("name");
  }

  /** Whether the standard library declares it. */
  isStandard(): boolean {
    return this.ask("isStandard");
  }

  /** The name in each of its declarations. */
  locations(): Location[] {
    return this.ask("locations");
  }
}
