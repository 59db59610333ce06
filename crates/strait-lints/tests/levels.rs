//! How flags, groups and configs add up to a rule's level and reach.

use strait_ide::Severity::{self, Error, Warning};
use strait_ide::{Host, Settings};
use strait_lints::{Group, Levels, Rule};

fn flags(named: &[(&str, Option<Severity>)]) -> Levels {
    let mut levels = Levels::default();
    named.iter().for_each(|&(name, level)| levels.set(name.parse().unwrap(), level));
    levels
}

fn section(rules: &str) -> Settings {
    let mut host = Host::in_memory();
    host.write("/app/tsconfig.json", format!(r#"{{ "strait": {{ "rules": {{ {rules} }} }} }}"#));
    host.write("/app/a.ts", "");
    host.load(["/app"]);
    assert_eq!(strait_lints::unknown_rules(&host), []);
    host.settings()[0].clone()
}

#[test]
fn a_group_sets_the_levels_of_its_rules_alone_and_widens_none() {
    for group in Group::ALL {
        let by_flag = (flags(&[(group.name(), Some(Error))]), section(""));
        let by_config = (flags(&[]), section(&format!(r#""{}": "error""#, group.name())));
        for (levels, settings) in [by_flag, by_config] {
            for rule in Rule::ALL {
                let expected = if rule.group() == Some(group) { Some(Error) } else { rule.default_severity() };
                assert_eq!(levels.severity(rule, &settings), expected);
                assert!(!levels.has_full_reach(rule, &settings));
            }
        }
    }
}

#[test]
fn a_rule_beats_its_group_in_one_place_and_a_flag_beats_a_config() {
    let level = |levels: Levels, rules| levels.severity(Rule::EarlyUse, &section(rules));
    assert_eq!(level(flags(&[("early-use", None), ("recommended", Some(Error))]), ""), None);
    assert_eq!(level(flags(&[]), r#""early-use": "warn", "recommended": "off""#), Some(Warning));
    assert_eq!(level(flags(&[("recommended", None)]), r#""early-use": "error""#), None);
}

#[test]
fn a_group_does_not_widen_a_rule_that_a_config_turns_off() {
    let (levels, settings) = (flags(&[("recommended", Some(Error))]), section(r#""unsafe-array-operations": "off""#));
    assert!(!levels.has_full_reach(Rule::UnsafeArrayOperations, &settings));
}

#[test]
fn doubtful_findings_have_the_level_of_suspicious_unless_their_rule_is_named_off() {
    let level = |levels: Levels, rules| levels.doubtful_severity(Rule::UnsafeAssertion, &section(rules));
    assert_eq!(level(flags(&[("unsafe-assertion", Some(Error))]), ""), None);
    assert_eq!(level(flags(&[("suspicious", Some(Warning))]), r#""unsafe-assertion": "error""#), Some(Warning));
    assert_eq!(level(flags(&[("recommended", None)]), r#""suspicious": "error""#), Some(Error));
    assert_eq!(level(flags(&[("suspicious", Some(Warning))]), r#""unsafe-assertion": "off""#), None);
}

#[test]
fn what_is_on_by_default_yields_to_a_config() {
    let mut levels = Levels::default();
    levels.turn_on_by_default("incomplete-switch".parse().unwrap());
    let level = |rules| levels.severity(Rule::IncompleteSwitch, &section(rules));
    assert_eq!((level(""), level(r#""incomplete-switch": "off""#)), (Some(Warning), None));
}
