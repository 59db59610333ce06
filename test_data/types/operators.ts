interface User { id: number; name?: string; readonly tags: string[] }
interface User { admin: boolean }
type Getters<T> = { [K in keyof T & string as `get${Capitalize<K>}`]: () => T[K] };
type Last<T> = T extends [...unknown[], infer L] ? L : never;
type Json = string | Json[] | { [key: string]: Json };
type Endless<T> = T extends unknown ? Endless<[T]> : never;
declare function of<T>(): T;
namespace Units { export const metre = { factor: 1 } as const; }

of<keyof User>(); //: "admin" | "id" | "name" | "tags"
of<Required<User>["name"]>(); //: string
of<Getters<User>>().getId(); //: number
of<Last<[1, 2, 3]>>(); //: 3
of<Exclude<"a" | 1, string>>(); //: 1
of<Omit<User, "tags">>().tags; //! TS2339
of<ReturnType<() => Awaited<Promise<1>>>>(); //: 1
of<`${"a" | "b"}-${1}`>(); //: "a-1" | "b-1"
of<Json[]>()[0]; //: Json
of<Endless<1>>(); //: unresolved
Units.metre.factor; //: 1
({ ...of<User>(), id: "" }).id; //: string
({ mode: "a" } satisfies { mode: "a" | "b" }).mode; //: "a"
