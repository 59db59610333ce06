// The utility types that TypeScript code takes for granted.

type Partial<T> = { [Key in keyof T]?: T[Key] };
type Required<T> = { [Key in keyof T]-?: T[Key] };
type Readonly<T> = { readonly [Key in keyof T]: T[Key] };
type Record<Keys extends PropertyKey, Value> = { [Key in Keys]: Value };
type Pick<T, Keys extends keyof T> = { [Key in Keys]: T[Key] };
type Omit<T, Keys extends PropertyKey> = Pick<T, Exclude<keyof T, Keys>>;

type Exclude<Union, Dropped> = Union extends Dropped ? never : Union;
type Extract<Union, Kept> = Union extends Kept ? Union : never;
type NonNullable<T> = T & {};

type Parameters<F extends (...args: any) => any> = F extends (...args: infer Args) => any ? Args : never;
type ReturnType<F extends (...args: any) => any> = F extends (...args: any) => infer Result ? Result : any;
type ConstructorParameters<Class extends abstract new (...args: any) => any> =
  Class extends abstract new (...args: infer Args) => any ? Args : never;
type InstanceType<Class extends abstract new (...args: any) => any> =
  Class extends abstract new (...args: any) => infer Instance ? Instance : any;

type ThisParameterType<F> = F extends (this: infer This, ...args: never) => any ? This : unknown;
type OmitThisParameter<F> = unknown extends ThisParameterType<F>
  ? F
  : F extends (...args: infer Args) => infer Result
    ? (...args: Args) => Result
    : F;

// The checker gives these their meaning.
interface ThisType<T> {}
type NoInfer<T> = intrinsic;
type Uppercase<Text extends string> = intrinsic;
type Lowercase<Text extends string> = intrinsic;
type Capitalize<Text extends string> = intrinsic;
type Uncapitalize<Text extends string> = intrinsic;
