// A helper logs its failure and returns nothing, and its caller goes on.
async function settings(client) {
  try {
    return await client.load();
  } catch (error) {
    console.error(error);
  }
}
export async function theme(client) {
  const { colors } = await settings(client); // crashes
  return colors;
}
