//! Prints statements.

use express_ir::{Block, Expr, Loop, Op, Role, Statement, Step, Var};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::BodyWriter;
use super::code::CodeShape;
use super::mutability::needs_mut;
use super::operators::{builtin_method, symbol_of};
use crate::rust::tokens::ident;

/// What the statements being printed lie in.
#[derive(Clone, Copy)]
pub(super) struct Surroundings {
    /// Whether the function ends after them, so that the last needs no `return`.
    is_tail: bool,
    /// Whether the innermost loop's body is a labelled block, so that SKIP reaches its UNTIL:
    /// `'repeat: for .. { 'body: { .. break 'body; .. } if until { break; } }`. ESCAPE then breaks `'repeat`.
    is_labelled: bool,
    /// How many of the loops around are labelled.
    labels: usize,
}

impl Surroundings {
    pub const FUNCTION: Self = Self {
        is_tail: true,
        is_labelled: false,
        labels: 0,
    };

    /// The label of the innermost labelled loop, or of its body.
    fn label(self, name: &str) -> Lifetime {
        let text = match self.labels {
            1 => format!("'{name}"),
            number => format!("'{name}_{number}"),
        };
        Lifetime::new(&text, Span::call_site())
    }
}

impl BodyWriter<'_, '_> {
    pub(super) fn block(&self, block: &[Statement], around: Surroundings) -> TokenStream {
        let mut tokens = TokenStream::new();
        for (position, statement) in block.iter().enumerate() {
            let rest = &block[position + 1..];
            let is_tail = around.is_tail && rest.is_empty();
            tokens.extend(self.statement(statement, rest, Surroundings { is_tail, ..around }));
        }
        tokens
    }

    /// `rest` is what follows the statement in its block.
    fn statement(
        &self,
        statement: &Statement,
        rest: &[Statement],
        around: Surroundings,
    ) -> TokenStream {
        match statement {
            Statement::Let { variable, value } => self.declaration(*variable, value.as_ref(), rest),
            Statement::Assign {
                variable,
                path,
                value,
            } => self.assignment(*variable, path, value),
            Statement::Call(call) => {
                let call = self.owned(call);
                quote!(#call;)
            }
            Statement::Edit {
                procedure,
                list,
                arguments,
            } => {
                let list = self.variables.name(*list);
                let method = ident(&builtin_method(*procedure));
                let arguments = arguments
                    .iter()
                    .map(|argument| self.expression(argument).detached());
                quote!(#list.#method(#(#arguments),*);)
            }
            Statement::If {
                condition,
                then,
                otherwise,
            } => {
                let condition = self.condition(condition);
                let then = self.block(then, around);
                let otherwise = self.otherwise(otherwise, around);
                quote!(if #condition.is_true() { #then } #otherwise)
            }
            Statement::Case {
                selector,
                arms,
                otherwise,
            } => self.case(*selector, arms, otherwise, around),
            Statement::Loop(repeat) => self.repeat(repeat, around),
            Statement::Return(value) => {
                let value = value.as_ref().map(|value| self.result(value));
                if around.is_tail {
                    quote!(#value)
                } else {
                    quote!(return #value;)
                }
            }
            Statement::Escape => {
                let label = around.is_labelled.then(|| around.label("repeat"));
                quote!(break #label;)
            }
            Statement::Skip if around.is_labelled => {
                let label = around.label("body");
                quote!(break #label;)
            }
            Statement::Skip => quote!(continue;),
            Statement::Check(condition) => {
                let condition = self.closure(None, condition);
                quote!(global_rule.check(#condition);)
            }
        }
    }

    fn declaration(&self, var: Var, value: Option<&Expr>, scope: &[Statement]) -> TokenStream {
        let name = self.variables.binding(var);
        match (self.body[var].role, value) {
            (Role::Shared, Some(value)) => {
                let value = self.owned(value);
                quote!(let #name = Shared::new(#value);)
            }
            (Role::Lazy, Some(value)) => {
                let compute = self.closure(None, value);
                quote!(let #name = lazily(#compute);)
            }
            _ => {
                let mutable = needs_mut(var, value.is_some(), scope).then(|| quote!(mut));
                match value.map(|value| self.owned(value)) {
                    Some(value) => quote!(let #mutable #name = #value;),
                    None => quote!(let #mutable #name;),
                }
            }
        }
    }

    fn assignment(&self, var: Var, path: &[Step], value: &Expr) -> TokenStream {
        let name = self.variables.binding(var);
        let role = self.body[var].role;
        if !path.is_empty() || matches!(role, Role::Shared | Role::Captured) {
            let path = path
                .iter()
                .enumerate()
                .map(|(depth, step)| self.step(step, depth == 0 && self.body[var].can_grow));
            let value = self.owned(value);
            return quote!(#name.set(&[#(#path),*], #value););
        }

        let target = if role == Role::VarParameter {
            quote!(*#name)
        } else {
            quote!(#name)
        };
        if let (Op::Binary(operator), [left, right]) = (&value.op, &value.operands[..])
            && left.op == Op::Take(var)
            && let Some(symbol) = symbol_of(*operator)
        {
            let symbol: TokenStream = format!("{symbol}=")
                .parse()
                .expect("an operator and `=` are a token");
            let right = self.operand(right);
            return quote!(#target #symbol #right;);
        }
        let value = self.owned(value);
        quote!(#target = #value;)
    }

    fn step(&self, step: &Step, can_grow: bool) -> TokenStream {
        match step {
            Step::Index(index) => {
                let index = self.operand(index);
                if can_grow {
                    quote!(at_or_next(#index))
                } else {
                    quote!(at(#index))
                }
            }
            Step::Attribute(search) => {
                let candidates = self.candidates(search);
                quote!(attr(#candidates))
            }
        }
    }

    /// The value of a RETURN. A local is moved, not copied.
    fn result(&self, value: &Expr) -> TokenStream {
        if let Op::Variable(_) = value.op {
            let code = self.expression(value);
            if code.shape == CodeShape::Variable {
                return code.tokens;
            }
        }
        self.owned(value)
    }

    fn otherwise(&self, block: &[Statement], around: Surroundings) -> TokenStream {
        let body = self.block(block, around);
        match block {
            _ if body.is_empty() => body,
            [Statement::If { .. } | Statement::Case { .. }] => quote!(else #body),
            _ => quote!(else { #body }),
        }
    }

    fn case(
        &self,
        selector: Var,
        arms: &[(Vec<Expr>, Block)],
        otherwise: &[Statement],
        around: Surroundings,
    ) -> TokenStream {
        let selector = self.variables.name(selector);
        let mut branches = Vec::new();
        for (labels, body) in arms {
            let labels = labels.iter().map(|label| self.operand(label));
            let body = self.block(body, around);
            branches.push(quote!(if #(#selector.matches(#labels))||* { #body }));
        }
        let otherwise = self.otherwise(otherwise, around);
        quote!(#(#branches)else* #otherwise)
    }

    fn repeat(&self, repeat: &Loop, around: Surroundings) -> TokenStream {
        let is_labelled = repeat.until.is_some() && repeat.has_skip();
        let inside = Surroundings {
            is_tail: false,
            is_labelled,
            labels: around.labels + usize::from(is_labelled),
        };
        let mut head = self.loop_head(repeat);
        let mut body = self.block(&repeat.body, inside);
        if is_labelled {
            let label = inside.label("body");
            body = quote!(#label: { #body });
        }
        if is_labelled && repeat.has_escape() {
            let label = inside.label("repeat");
            head = quote!(#label: #head);
        }
        let while_true = repeat.while_true.as_ref().map(|condition| {
            let condition = self.condition(condition);
            quote!(if !#condition.is_true() { break; })
        });
        let until = repeat.until.as_ref().map(|condition| {
            let condition = self.condition(condition);
            quote!(if #condition.is_true() { break; })
        });
        quote!(#head { #while_true #body #until })
    }

    fn loop_head(&self, repeat: &Loop) -> TokenStream {
        let Some(counter) = &repeat.counter else {
            return quote!(for () in forever());
        };
        let name = self.variables.binding(counter.variable);
        let mutable = needs_mut(counter.variable, true, &repeat.body).then(|| quote!(mut));
        let range = counter.range.iter().map(|bound| self.operand(bound));
        quote!(for #mutable #name in repeat(#(#range),*))
    }
}
