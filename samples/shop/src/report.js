// Plain JavaScript is not type-checked, but the lint rules read its JSDoc.

/** @param {import("./order").Order[]} orders */
export function firstPayment(orders) {
  return orders[0].payment.kind;
}
