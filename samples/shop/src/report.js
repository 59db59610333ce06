// Plain JavaScript, which nothing type-checks. The crash rules follow its values all the same.

function parseReceipt(text) {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

export function paymentOf(text) {
  const receipt = parseReceipt(text);
  return receipt.payment;
}
