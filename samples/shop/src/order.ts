export interface Coupon {
  code: string;
  percent: number;
}

export type Payment = { kind: "card"; digits: string } | { kind: "invoice"; days: number };

export interface Order {
  prices: number[];
  coupon: Coupon | null;
  payment: Payment;
}

export function findCoupon(code: string): Coupon | null {
  return code === "SPRING" ? { code, percent: 10 } : null;
}

export function describe(payment: Payment): string {
  switch (payment.kind) {
    case "card":
      return `card ending in ${payment.digits}`;
    case "invoice":
      return `invoice, due in ${payment.days} days`;
  }
}
