//! A file that stays open between questions, so that they share their work as those of one `analyze` do.

use std::path::Path;
use std::sync::Arc;

use strait_project::{Database, Target};

use crate::body::TypedBodies;
use crate::catalog::Treatment;
use crate::error::guarded;
use crate::threads::Workload;
use crate::trial::Stages;
use crate::{Error, File, Profile, Settings, Snapshot};

self_cell::self_cell!(
    struct Bodies {
        owner: Database,
        #[not_covariant]
        dependent: TypedBodies,
    }
);

/// A change to the host waits until this is dropped, so whoever makes the change has to drop it first.
pub struct KeptFile {
    bodies: Bodies,
    file: strait_db::File,
    treatment: Treatment,
    settings: Settings,
    profile: Profile,
    target: Arc<Target>,
    stages: Arc<Stages>,
}

/// While this is kept, a file's project stays in the same database, and so its [keys](super::Key) stay good. A change to
/// the host waits for it too.
pub struct Turn {
    _db: Database,
}

impl KeptFile {
    pub fn new(snapshot: &Snapshot, path: &Path) -> Result<KeptFile, Error> {
        snapshot.analyze(path, |file| KeptFile {
            bodies: Bodies::new(file.db.clone(), |db| TypedBodies::new(db, file.profile)),
            file: file.file,
            treatment: file.treatment,
            settings: file.settings.clone(),
            profile: file.profile,
            target: file.target.clone(),
            stages: file.stages.clone(),
        })
    }

    pub fn turn(&self) -> Turn {
        Turn { _db: self.bodies.borrow_owner().clone() }
    }

    /// After an error the shared work may be half done: drop this, and keep the file anew.
    pub fn ask<T>(&self, ask: impl FnOnce(File<'_>) -> T) -> Result<T, Error> {
        let KeptFile { file, treatment, ref settings, profile, ref target, ref stages, .. } = *self;
        Ok(self.bodies.with_dependent(|db, typed_bodies| {
            guarded(|| {
                ask(File {
                    db,
                    file,
                    treatment,
                    settings,
                    profile,
                    workload: Workload::LaterQuestion,
                    typed_bodies,
                    target,
                    stages,
                })
            })
        })?)
    }
}
