//! Edits a file in memory, and asks about one read after each edit.
//!
//!     cargo run -p strait-ide --example edit_and_ask

use strait_ide::{Error, Host};

const PATH: &str = "/app/main.ts";

const GUARDS: [&str; 4] = [
    "",
    "if (id === null) return;",
    "if (typeof id !== 'string') return;",
    "if (typeof id !== 'string') return; if (again) id = null;",
];

fn main() -> Result<(), Error> {
    let mut host = Host::in_memory();
    host.write(PATH, "");
    host.open(PATH);

    for guard in GUARDS {
        let text =
            format!("export function f(id: string | number | null, again: boolean) {{\n{guard}\nid.toString();\n}}");
        let offset = text.rfind("id").unwrap_or_default();
        host.write(PATH, text);

        println!("With `{guard}`:");
        host.snapshot().analyze(PATH, |file| {
            if let Some(id) = file.expression_at(offset) {
                println!("  `id` is {}; non-null: {:?}", id.ty(), id.is_definitely_non_null());
                id.explain().iter().for_each(|step| println!("    {}: {} ({})", step.location, step.text, step.ty));
            }
            file.diagnostics().iter().for_each(|diagnostic| println!("  {diagnostic}"));
        })?;
    }
    Ok(())
}
