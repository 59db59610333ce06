//! The platforms that get a package, by the names that npm and VS Code give them.

use std::env::consts::{ARCH, OS};

use serde_json::{Value, json};

/// On npm, `strait` is another project's.
pub const REGISTRY_NAME: &str = "strait-lint";

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Platform {
    os: &'static str,
    cpu: &'static str,
    libc: Option<Libc>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Libc {
    Gnu,
    Musl,
}

impl Platform {
    pub fn current() -> Platform {
        let os = match OS {
            "macos" => "darwin",
            "windows" => "win32",
            same => same,
        };
        let cpu = match ARCH {
            "x86_64" => "x64",
            "x86" => "ia32",
            "aarch64" => "arm64",
            same => same,
        };
        let libc = if cfg!(target_env = "musl") { Libc::Musl } else { Libc::Gnu };
        Platform { os, cpu, libc: (OS == "linux").then_some(libc) }
    }

    /// The common ones and this one, which may come twice.
    pub fn all() -> impl Iterator<Item = Platform> {
        let systems = [("darwin", None), ("win32", None), ("linux", Some(Libc::Gnu)), ("linux", Some(Libc::Musl))];
        let common = systems.into_iter().flat_map(|(os, libc)| ["x64", "arm64"].map(|cpu| Platform { os, cpu, libc }));
        common.chain([Platform::current()])
    }

    /// `js/strait/src/platform.ts` looks for this name.
    pub fn package(self) -> String {
        let libc = match self.libc {
            Some(Libc::Gnu) => "-gnu",
            Some(Libc::Musl) => "-musl",
            None => "",
        };
        format!("{REGISTRY_NAME}-{}-{}{libc}", self.os, self.cpu)
    }

    pub fn vscode_target(self) -> String {
        format!("{}-{}", if self.libc == Some(Libc::Musl) { "alpine" } else { self.os }, self.cpu)
    }

    /// Makes npm refuse a package on any other platform, or pass it over if it is optional.
    pub fn restrict(self, manifest: &mut Value) {
        manifest["os"] = json!([self.os]);
        manifest["cpu"] = json!([self.cpu]);
        if let Some(libc) = self.libc {
            manifest["libc"] = json!([if libc == Libc::Musl { "musl" } else { "glibc" }]);
        }
    }
}
