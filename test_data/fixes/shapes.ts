export interface Once { a: 1 }
export interface Twice { b: 1 }
export interface Shadowed { c: 1 }
export declare function make(): { once: Once; twice: Twice; shadowed: Shadowed; count: number };
