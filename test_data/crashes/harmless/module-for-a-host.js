// A module that takes this many names for granted is run by something that gives them.
export const bridge = {
  log: (text) => host_log(text),
  warn: (text) => host_warn(text),
  send: (text) => host_send(text),
  load: (name) => host_load(name),
  save: (name) => host_save(name),
};
