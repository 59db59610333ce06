declare function find(key: string, options?: object, each?: (item: number) => void): { name: string } | undefined;
declare const rows: Record<string, number[] | undefined>;

find('top', { 'deep': true, }, item => { item; }).name;

export class Cart {
  owner: string;
  total(price?: number) { return (price) * 0XF + (price) * 1.50; }
  label = (item?: { text: string }) => (item).text.trim( ).length
}

export const handlers = {
  'first': (key: string) => rows[`row ${key}`][0],
  second: function () { return rows['it\'s']
    // why
    .length },
};

export async function outer(count: number, name?: string) {
  const inner = async () => { const size: string = -count + (await name ? 1 : new Date().getTime()); return size; };
  const text: string = typeof name === 'string' && (count > 0 && count < 9);
  find(await name ? `a` : 'b', [new Date, /x/]).name;
  find(String(-count + 0XF > 1.50 && (!name && typeof name)), new Date).name;
  return [inner, text, (name as string | undefined).length];
}
