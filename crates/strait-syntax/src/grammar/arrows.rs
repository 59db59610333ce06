//! Arrow functions, which look like other expressions until their `=>`.

use super::*;

/// Reads an arrow function, if one starts here.
pub(super) fn arrow_function(p: &mut Parser) -> Option<Marker> {
    let first = p.token();
    let next = if first.is_identifier() { p.peek() } else { first };
    let is_async = first.kind == ASYNC_KW && !next.on_new_line && next.kind != FAT_ARROW;
    let head = match (is_async, first.is_identifier()) {
        (true, _) => classify(p, next),
        (false, true) if next.kind == FAT_ARROW => Head::Certain,
        (false, true) => Head::No,
        (false, false) => classify(p, first),
    };
    if head == Head::No {
        return None;
    }
    // The node takes the doc comments, but only once it is known to be there.
    let m = p.start_at_docs();
    if head == Head::Certain {
        read_head(p, is_async);
    } else if p.context.contains(Context::TRUE_BRANCH) {
        return in_true_branch(p, is_async).then(|| p.finish(m, ARROW_FUNCTION));
    } else if !p.guess(Guess::Arrow, |p| read_head(p, is_async) != Signature::Unfinished) {
        return None;
    }
    body(p, is_async);
    Some(p.finish(m, ARROW_FUNCTION))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Head {
    No,
    Possible,
    Certain,
}

/// What the first few tokens say, from the one after any `async`.
fn classify(p: &Parser, first: Token) -> Head {
    match first.kind {
        L_PAREN => classify_parameters(p, p.after(first)),
        LT => classify_type_parameters(p, p.after(first)),
        _ if first.is_identifier() && p.after(first).kind == FAT_ARROW => Head::Certain,
        _ => Head::No,
    }
}

fn classify_parameters(p: &Parser, first: Token) -> Head {
    match first.kind {
        DOT3 | L_BRACKET | L_BRACE | AT => return Head::Possible,
        R_PAREN if p.after(first).kind == FAT_ARROW => return Head::Certain,
        R_PAREN => return Head::Possible,
        THIS_KW => {}
        _ if first.is_identifier() => {}
        _ => return Head::No,
    }
    let second = p.after(first);
    match second.kind {
        COLON => Head::Certain,
        QUESTION if matches!(p.after(second).kind, COLON | COMMA | EQ | R_PAREN) => Head::Certain,
        R_PAREN => match p.after(second).kind {
            FAT_ARROW => Head::Certain,
            COLON => Head::Possible,
            _ => Head::No,
        },
        COMMA | EQ => Head::Possible,
        _ if second.is_identifier() && first.kind != IDENT => Head::Possible,
        _ => Head::No,
    }
}

fn classify_type_parameters(p: &Parser, first: Token) -> Head {
    if !p.has_jsx() {
        return Head::Possible;
    }
    let name = if first.kind == CONST_KW { p.after(first) } else { first };
    if !name.is_identifier() {
        return Head::No;
    }
    // `<T>` opens an element, and so does `<T extends>`, with an attribute of that name.
    let second = p.after(name);
    match second.kind {
        COMMA | EQ => Head::Certain,
        EXTENDS_KW if !matches!(p.after(second).kind, EQ | GT | SLASH) => Head::Certain,
        _ => Head::No,
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Signature {
    /// No `=>` follows.
    Unfinished,
    Plain,
    WithReturnType,
}

/// All before the `=>`.
fn read_head(p: &mut Parser, is_async: bool) -> Signature {
    p.claim_docs();
    if is_async {
        p.bump();
    }
    let mut signature = Signature::Plain;
    if p.token().is_identifier() {
        let m = p.bump_leaf(NAME, IDENT);
        p.finish(m, PARAM);
        p.finish(m, PARAM_LIST);
    } else {
        // Defaults are read in the outer context, as they are if this is no arrow function.
        p.bracketed(|p| {
            types::parameters(p);
            functions::param_list(p);
            if p.eat(COLON) {
                types::return_type(p);
                signature = Signature::WithReturnType;
            }
        });
    }
    if p.at(FAT_ARROW) { signature } else { Signature::Unfinished }
}

/// In `a ? (b) : c => d` the colon is the conditional's. It is a return type's only if another follows.
fn in_true_branch(p: &mut Parser, is_async: bool) -> bool {
    if p.guess(Guess::Arrow, |p| read_head(p, is_async) == Signature::Plain) {
        body(p, is_async);
        return true;
    }
    p.guess(Guess::ArrowInTrueBranch, |p| {
        read_head(p, is_async) == Signature::WithReturnType && {
            p.tolerantly(|p| body(p, is_async));
            p.at(COLON)
        }
    })
}

fn body(p: &mut Parser, is_async: bool) {
    if !p.expect(FAT_ARROW) && !p.at(L_BRACE) {
        return;
    }
    let context = functions::context(p, is_async, false);
    if p.at(L_BRACE) {
        p.within(context, statements::block);
    } else {
        p.within(context | p.context & (Context::NO_IN | Context::TRUE_BRANCH), expressions::assignment);
    }
}
