// "strict": false
function loose(text: string | null, o: { a?: number }) {
  let late: number;
  let nothing = null;
  text.length + late; //: number
  o.a; //: number
  nothing; //: any
}
