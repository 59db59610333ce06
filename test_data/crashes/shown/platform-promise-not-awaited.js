// The platform's promises are read as if they were their values.
import { readFile } from "node:fs/promises";
export async function status(url) {
  const response = fetch(url);
  return response.json(); // crashes
}
export async function names(url) {
  const response = await fetch(url);
  const body = response.json();
  return body.users.map((user) => user.name); // crashes
}
export function lines(path) {
  return readFile(path, "utf8").split("\n"); // crashes
}
export async function awaited(url, reply) {
  const body = await (await fetch(url)).json();
  fetch(url).then((response) => response.text()).catch(console.error);
  return reply.json(body).end();
}
