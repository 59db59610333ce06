/** @param {{ price: number | null, label?: string, when: Date | undefined }} props */
export function Row({ price, label, when }) {
  price.toFixed(2); // warn unsafe-formatting-methods
  label.trim(); // warn unsafe-formatting-methods
  label?.trim().toUpperCase();
  label?.match(/a/).toString(); // warn unsafe-formatting-methods
  (label?.trim()).toUpperCase(); // warn unsafe-formatting-methods
  (label ?? "").trim();
  if (!when) return null;
  return (
    <p title={when.toLocaleString()}>
      {price !== null && price.toFixed(2)}
      {/* strait-ignore unsafe-formatting-methods -- the caller checks */}
      {price.toFixed(2)}
    </p>
  );
}

/** @param {number | null} n */
export function ignored(n) {
  n.toFixed(); // strait-ignore
  // strait-ignore type-mismatch-operation, unsafe-formatting-methods
  n.toFixed();
  // strait-ignore type-mismatch-operation
  n.toFixed(); // warn unsafe-formatting-methods
  return;
  n.toFixed();
}
