//! Replaces a file whole or not at all, and only if nothing but its contents will differ.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use anyhow::{Context, ensure};
use atomic_write_file::AtomicWriteFile;
use signal_hook::consts::{SIGINT, SIGTERM};

/// Writes a file, which need not exist yet. A symbolic link stays one, and an error says why the file was left.
/// `test` has the last word, just before the new contents take the place of the old.
pub fn replace_if(path: &Path, contents: &[u8], test: impl FnOnce() -> anyhow::Result<()>) -> anyhow::Result<()> {
    let (path, original) = match path.canonicalize() {
        Ok(real) => {
            ensure!(real.is_file(), "it is not a regular file");
            let original = File::open(&real)?;
            (real, Some(original))
        }
        Err(error) if error.kind() == ErrorKind::NotFound && !path.is_symlink() => (path.to_owned(), None),
        Err(error) => return Err(error.into()),
    };
    let _signals = HeldSignals::hold();
    let mut copy = AtomicWriteFile::open(&path).context("cannot write beside it")?;
    if let Some(original) = original {
        ensure!(!original.metadata()?.permissions().readonly(), "it is read-only");
        #[cfg(unix)]
        make_alike(copy.as_file(), &original)?;
    }
    copy.write_all(contents)?;
    copy.sync_all()?;
    test()?;
    Ok(copy.commit()?)
}

/// The copy has been given the owner and the mode already, as far as the system allows.
#[cfg(unix)]
fn make_alike(copy: &File, original: &File) -> anyhow::Result<()> {
    use std::os::unix::fs::MetadataExt;

    use xattr::FileExt;

    let (old, new) = (original.metadata()?, copy.metadata()?);
    ensure!(old.nlink() == 1, "it has other hard links, which would keep the old text");
    ensure!(old.uid() == new.uid(), "it belongs to another user");
    ensure!(old.gid() == new.gid(), "it belongs to a group that you are not in");
    // On Linux an access control list is such an attribute, and the copy may have inherited the folder's.
    let names = |file: &File| file.list_xattr().into_iter().flatten();
    for name in names(original).chain(names(copy)) {
        let carry_over = || match original.get_xattr(&name)? {
            value if value == copy.get_xattr(&name)? => Ok(()),
            Some(value) => copy.set_xattr(&name, &value),
            None => copy.remove_xattr(&name),
        };
        carry_over().with_context(|| format!("its attribute {} cannot be kept", name.display()))?;
    }
    copy.set_permissions(old.permissions()).context("its permissions cannot be kept")
}

/// While it lives, an interrupt waits, so that no temporary file is left behind.
struct HeldSignals;

struct Signals {
    acts_at_once: Arc<AtomicBool>,
    received: Arc<AtomicUsize>,
}

static SIGNALS: LazyLock<Signals> = LazyLock::new(|| {
    let signals = Signals { acts_at_once: Arc::new(true.into()), received: Arc::default() };
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the file is still replaced whole or not at all.
        _ = signal_hook::flag::register_conditional_default(signal, signals.acts_at_once.clone())
            .and_then(|_| signal_hook::flag::register_usize(signal, signals.received.clone(), signal as usize));
    }
    signals
});

impl HeldSignals {
    fn hold() -> HeldSignals {
        SIGNALS.acts_at_once.store(false, Ordering::SeqCst);
        HeldSignals
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        SIGNALS.acts_at_once.store(true, Ordering::SeqCst);
        if let signal @ 1.. = SIGNALS.received.swap(0, Ordering::SeqCst) {
            _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
}
