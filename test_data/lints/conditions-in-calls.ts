// with unnecessary-condition
interface Team {
  name: string;
  members: string[];
  lead?: string;
}

export function returnedTests(teams: Team[]) {
  teams.filter((team) => team.members); // warn unnecessary-condition
  teams.some((team) => team.name && team.members); // warn unnecessary-condition
  teams.find(function (team) {
    return team; // warn unnecessary-condition
  });
  teams.filter((team) => team.lead);
  teams.map((team) => team.members);
  teams.find((team) => {
    if (team.lead) return team;
  });
}

function isPresent<T>(value: T | undefined): value is T {
  return value !== undefined;
}
const isThere = <T>(value: T | null | undefined): value is T => value !== null && value !== undefined;
const isFilled = (value: string | undefined): value is string => !!value;

export function namedGuards(teams: Team[], ids: string[], byId: Record<string, Team>) {
  teams.map((team) => team.name).filter(isPresent); // warn unnecessary-condition
  teams.every(isThere); // warn unnecessary-condition
  teams.map((team) => team.lead).filter(isPresent);
  teams.map((team) => team.name).filter(isFilled);
  ids.map((id) => byId[id]).filter(isPresent);
}

export function arrayTests(names: string[], name: string, either: string | string[], sized: { length: number }) {
  Array.isArray(names); // warn unnecessary-condition
  Array.isArray(name); // warn unnecessary-condition
  Array.isArray(either);
  Array.isArray(sized);
}

function marks(text: string) {
  const found: number[] = [];
  for (let i = 0; i < text.length; i++) if (text[i] === "*") found[i] = i;
  return found;
}

export function elementsThatMayBeMissing(text: string, ids: string[], byId: Record<string, Team>, teams: Team[]) {
  Array.from(marks(text).entries()).filter(([, mark]) => mark !== undefined);
  ids.map((id) => byId[id]).filter((team) => team !== undefined);
  for (const slot of new Array<Team>(3)) if (slot) return;
  const picked: Team[] = [];
  picked.push(teams[3]);
  for (const team of picked) if (!team) return;
  text.split(/(a)|b/).forEach((part) => part === undefined);
  for (const team of teams) if (!team) return; // warn unnecessary-condition
}
