// Each function here has a mistake. tsc finds the first two, and `strait lint` the third.
import { findCoupon, type Order } from "./order";

export function discount(order: Order, code?: string): number {
  if (order.coupon === null) return 0;
  if (code !== undefined) order.coupon = findCoupon(code);
  return order.coupon.percent;
}

export function shipping(weight: number): number {
  let cost: number;
  if (weight < 2) cost = 5;
  else if (weight < 20) cost = 12;
  return cost;
}

function redeem(order: Order): void {
  order.coupon = null;
}

export function receipt(order: Order): string {
  if (order.coupon === null) return "Thank you.";
  redeem(order);
  return `You saved with ${order.coupon.code}.`;
}
