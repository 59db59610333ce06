import A = B.C;
declare module "ambient" { export * from "inner"; }
declare namespace N { export const a: import("type").A; }
