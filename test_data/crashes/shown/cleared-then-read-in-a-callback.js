// A callback that runs at once reads what the line before has cleared.
export function remove(state, tokens) {
  state.chosen = null;
  return tokens.findIndex((token) => token.id === state.chosen.id); // crashes
}
