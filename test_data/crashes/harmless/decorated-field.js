// The decorator turns the array into one with further methods.
import { observable } from "some-state-library";
export class Workspace {
  @observable services = [];
  constructor(data) { this.services.replace(data.services); }
}
