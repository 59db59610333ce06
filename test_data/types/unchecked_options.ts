// "noUncheckedIndexedAccess": true, "exactOptionalPropertyTypes": true, "useUnknownInCatchVariables": false
function options(list: string[], pair: [1, 2], o: { a?: string }) {
  list[0]; //: string | undefined
  pair[1]; //: 2
  if ("a" in o) o.a; //: string
  o.a = undefined; //! TS2322
  try {
  } catch (error) {
    error; //: any
  }
}
