//! The pages in `test_data/spec`, against their marks. `docs/development.md` describes the format.

mod codes;
mod loaded;

use std::fmt::Write;
use std::panic::catch_unwind;
use std::{env, fs};

use strait_check::{Profile, check_body};
use strait_spec::{Page, Section};

use loaded::{Loaded, Mismatch};

#[test]
fn marks() {
    let is_updating = env::var_os("UPDATE_EXPECT").is_some();
    let (mut report, mut count) = (String::new(), 0);
    for page in strait_spec::pages() {
        let mut updates = Vec::new();
        for section in selected(&page) {
            count += 1;
            let outcome = catch_unwind(|| {
                let loaded = Loaded::new(section);
                loaded.mismatches(&loaded.units())
            });
            match outcome {
                Ok(mismatches) if is_updating => updates.extend(mismatches),
                Ok(mismatches) => report += &describe(section, &mismatches),
                Err(_) => writeln!(report, "{section}\n  panicked, as printed above").unwrap(),
            }
        }
        if !updates.is_empty() {
            rewrite(&page, &updates);
        }
    }
    assert!(count > 0, "STRAIT_SPEC matches no section");
    assert!(report.is_empty(), "the marks (-) are not what the checker says (+)\n\n{report}");
}

/// The other way round, types are interned in another order, and each cycle is entered from another side.
#[test]
fn marks_hold_backwards_in_a_frozen_database_on_two_threads() {
    let mut report = String::new();
    for page in strait_spec::pages() {
        for section in selected(&page) {
            let loaded = Loaded::new(section).frozen();
            let backwards: Vec<_> = loaded.units().into_iter().rev().collect();
            let (db, units) = (loaded.db().clone(), backwards.clone());
            let rival = std::thread::spawn(move || {
                units.iter().step_by(2).for_each(|&unit| _ = check_body(&db, unit, Profile::Default))
            });
            report += &describe(section, &loaded.mismatches(&backwards));
            rival.join().unwrap();
        }
    }
    assert!(report.is_empty(), "the marks (-) are not what the checker says (+)\n\n{report}");
}

/// The sections whose page or heading contains `STRAIT_SPEC`.
fn selected(page: &Page) -> impl Iterator<Item = &Section> {
    let filter = env::var("STRAIT_SPEC").unwrap_or_default();
    page.sections.iter().filter(move |section| section.name().contains(&filter))
}

/// Empty if there are none.
fn describe(section: &Section, mismatches: &[Mismatch]) -> String {
    let lines =
        mismatches.iter().map(|Mismatch { at, written, found }| format!("{at:6} - {written}\n       + {found}\n"));
    if mismatches.is_empty() { String::new() } else { format!("{section}\n{}", lines.collect::<String>()) }
}

fn rewrite(page: &Page, updates: &[Mismatch]) {
    let mut lines: Vec<String> = page.text.lines().map(String::from).collect();
    for update in updates {
        lines[update.at - 1] = update.found.to_string();
    }
    fs::write(&page.path, lines.join("\n") + "\n").unwrap();
}
