await (a);
await /b/;
export {};
