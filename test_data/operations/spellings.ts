export function chain(user) {
  const { name = "" } = user?.profile;
  return user.log(name);
}

export async function guarded(state, rows) {
  try {
    for (const row of rows) if (row == null) delete state["last"];
    await state.saved;
  } finally {
    state.count ??= 0;
  }
}

export class Box {
  size: number;
  constructor(private side: number) {
    setTimeout(() => this.size!.toFixed());
  }
}
