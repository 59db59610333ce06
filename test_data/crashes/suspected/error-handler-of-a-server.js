// An error handler has its request beside the error. A completion has no result.
export function mount(app, disk) {
  app.use((err, request, response, next) => (request.xhr ? response.json(err) : next(err)));
  disk.list((err, names) => console.log(names.length)); // crashes
}
