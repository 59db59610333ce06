// The `catch` runs after a wait, by when the constant has its value.
let pending = null;
export function start(connect) {
  const attempt = (async () => {
    try {
      await connect();
    } catch (error) {
      if (pending === attempt) pending = null;
      throw error;
    }
  })();
  pending = attempt;
}
