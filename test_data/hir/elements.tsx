const page = (
  <Layout.Page<Props> title="a" open onClose={close} {...rest}>
    text
    <my-tag xlink:href="b">{only}</my-tag>
    {/* dropped */}
    <>{...many}</>
  </Layout.Page>
);
