declare global {
  namespace JSX {
    interface Element { tag: string }
    interface ElementChildrenAttribute { children: {} }
    interface IntrinsicElements { button: { onClick?: (event: { x: number }) => void } }
  }
}
declare function List<T>(props: { items: T[]; children: (item: T) => JSX.Element }): JSX.Element;

<List items={["a"]}>{(item) => {
  item; //: string
  return <button onClick={(event) => {
    event.x; //: number
  }} />;
}}</List>;
<button onClick="no" />; //! TS2322

declare function Icon(props: { size?: number }): JSX.Element;
<Icon data-testid="icon" />;
