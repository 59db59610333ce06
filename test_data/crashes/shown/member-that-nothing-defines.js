// A class whose bases are all in sight has no such member, and no code gives it one.
class Shelf {
  constructor() { this.books = []; }
  count() { return this.books.length; }
  static empty() { return new Shelf(); }
}
export class Library extends Shelf {
  total() { return this.countBooks(); } // crashes
  first() { return this.volumes[0]; } // crashes
}
export const shelf = Shelf.blank(); // crashes
