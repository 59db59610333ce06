import { Component } from "component";
@Component
export class Panel {
  names: string[] = [];
  isShown(name: string) { return this.names.includes(name); }
  shown(all: string[]) { return all.filter(this.isShown); }
}
