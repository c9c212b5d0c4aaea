//! Translates statements.

use express_parser::ast::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::code::{Code, Form};
use super::conversion::Bounds;
use super::emitter::{Emitter, ident};
use super::expression::symbol_of;
use super::variables::Storage;

/// What the statements being emitted lie in.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'s> {
    pub result: Option<&'s Type>,
    /// Whether the innermost loop's body is a labelled block, so that SKIP reaches its UNTIL.
    pub is_labelled: bool,
}

/// Whether any of the statements, at any depth, is one that `test` picks.
pub(super) fn any_statement(statements: &[Statement], test: &impl Fn(&StatementKind) -> bool) -> bool {
    statements
        .iter()
        .any(|it| test(&it.kind) || it.blocks().into_iter().any(|block| any_statement(block, test)))
}

/// Whether every path through the statements ends in RETURN.
pub(super) fn always_returns(statements: &[Statement]) -> bool {
    statements.last().is_some_and(|last| match last.kind {
        StatementKind::Return(_) => true,
        StatementKind::If { .. } | StatementKind::Case { .. } => {
            last.blocks().into_iter().all(always_returns)
        }
        _ => false,
    })
}

impl Emitter<'_> {
    pub fn statements(&mut self, statements: &[Statement], around: Surroundings<'_>) -> TokenStream {
        statements.iter().map(|statement| self.statement(statement, around)).collect()
    }

    fn statement(&mut self, statement: &Statement, around: Surroundings<'_>) -> TokenStream {
        match &statement.kind {
            StatementKind::Assign { place, value } => self.assignment(place, value),
            StatementKind::Call { procedure, arguments } => self.procedure_call(procedure.target, arguments),
            StatementKind::If { condition, then, otherwise } => {
                let condition = self.expression(condition).logical_receiver();
                let (then, otherwise) = (self.statements(then, around), self.otherwise(otherwise, around));
                quote!(if #condition.is_true() { #then } #otherwise)
            }
            StatementKind::Case { selector, actions, otherwise } => {
                self.case(selector, actions, otherwise, around)
            }
            StatementKind::Repeat(repeat) => self.repeat(repeat, around),
            StatementKind::Alias { body, .. } => self.statements(body, around),
            StatementKind::Return(value) => {
                let value = value.as_ref().map(|value| self.result(value, around));
                quote!(return #value;)
            }
            StatementKind::Escape if around.is_labelled => quote!(break 'repeat;),
            StatementKind::Escape => quote!(break;),
            StatementKind::Skip if around.is_labelled => quote!(break 'body;),
            StatementKind::Skip => quote!(continue;),
        }
    }

    /// The value of a RETURN. A local is moved, not copied.
    pub fn result(&mut self, value: &Expr, around: Surroundings<'_>) -> TokenStream {
        let code = match around.result {
            Some(ty) => self.assigned(value, ty, Bounds::InScope),
            None => self.expression(value),
        };
        if code.form == Form::Variable { code.tokens } else { code.owned() }
    }

    fn otherwise(&mut self, statements: &[Statement], around: Surroundings<'_>) -> Option<TokenStream> {
        let body = self.statements(statements, around);
        match statements {
            [] => None,
            [Statement { kind: StatementKind::If { .. }, .. }] => Some(quote!(else #body)),
            _ => Some(quote!(else { #body })),
        }
    }

    fn case(
        &mut self,
        selector: &Expr,
        actions: &[(Vec<Expr>, Vec<Statement>)],
        otherwise: &[Statement],
        around: Surroundings<'_>,
    ) -> TokenStream {
        if actions.is_empty() {
            return self.statements(otherwise, around);
        }
        let (name, binding) = match (self.plain_variable(selector), self.expression(selector).owned()) {
            (Some((_, name, _)), _) => (name, None),
            (None, value) => (ident("selector"), Some(quote!(let selector = #value;))),
        };
        let mut branches = Vec::new();
        for (labels, body) in actions {
            let labels: Vec<_> = labels.iter().map(|label| self.expression(label).operand()).collect();
            let body = self.statements(body, around);
            branches.push(quote!(if #(#name.matches(#labels))||* { #body }));
        }
        let otherwise = self.otherwise(otherwise, around);
        quote!(#binding #(#branches)else* #otherwise)
    }

    fn repeat(&mut self, repeat: &Repeat, around: Surroundings<'_>) -> TokenStream {
        let head = match &repeat.increment {
            Some(Increment { variable, from, to, by }) => {
                let (from, to) = (self.expression(from).operand(), self.expression(to).operand());
                let by = by.as_ref().map_or(quote!(1), |by| self.expression(by).operand());
                let mutable = self.schema[*variable].is_assigned.then(|| quote!(mut));
                let name = self.declare(*variable, Storage::Plain(Form::Variable));
                quote!(for #mutable #name in repeat(#from, #to, #by))
            }
            None => quote!(for () in forever()),
        };
        let mut control =
            |it: &Option<Expr>| it.as_ref().map(|it| self.expression(it).logical_receiver()).into_iter();
        let (while_true, until) = (control(&repeat.while_true), control(&repeat.until));
        let is_labelled =
            repeat.until.is_some() && any_statement(&repeat.body, &|it| matches!(it, StatementKind::Skip));
        let body = self.statements(&repeat.body, Surroundings { is_labelled, ..around });
        if repeat.increment.is_some() {
            self.variables.close_last();
        }
        let (label, body) =
            if is_labelled { (quote!('repeat:), quote!('body: { #body })) } else { (quote!(), body) };
        quote!(#label #head { #(if !#while_true.is_true() { break; })* #body #(if #until.is_true() { break; })* })
    }

    fn assignment(&mut self, place: &Expr, value: &Expr) -> TokenStream {
        let declared = self.declared_type(place);
        let updated = self.plain_variable(place).filter(|(id, ..)| self.mentions(value, *id) == 1);
        if let Some((id, name, form)) = updated.clone()
            && let ExprKind::Operation(operator, left, right) = &value.kind
            && let Some(symbol) = symbol_of(*operator)
            && left.variable() == Some(id)
            && declared.is_none_or(|(ty, _)| self.fits_as_is(value, ty))
            && !self.is_one_member(left, right)
        {
            let (target, right) = (
                if form == Form::Mutable { quote!(*#name) } else { quote!(#name) },
                self.expression(right).operand(),
            );
            let assigning: TokenStream =
                format!("{symbol}=").parse().expect("an operator and `=` are a token");
            return quote!(#target #assigning #right;);
        }
        // Moving the old value out lets `+` extend an aggregate in place.
        self.variables.expiring =
            updated.map(|(id, ..)| id).filter(|&id| first_summand(value).variable() == Some(id));
        let value = match declared {
            Some((ty, bounds)) => self.assigned(value, ty, bounds),
            None => self.expression(value),
        };
        self.variables.expiring = None;
        self.store(place, Vec::new(), value.owned())
    }

    /// Stores a value at `place` followed by `path`.
    fn store(&mut self, place: &Expr, mut path: Vec<TokenStream>, value: TokenStream) -> TokenStream {
        match &place.kind {
            ExprKind::Attribute { name, candidates, .. } => {
                let candidates = self.candidates(name, candidates);
                path.insert(0, quote!(attr(#candidates)));
            }
            ExprKind::Index { first, last: None, .. } => {
                let index = self.expression(first).operand();
                path.insert(0, quote!(at(#index)));
            }
            ExprKind::Index { base, first, last: Some(last) } => {
                let (text, first, last) =
                    (self.receiver(base), self.expression(first).operand(), self.expression(last).operand());
                return self.store(base, Vec::new(), quote!(#text.spliced(#first, #last, #value)));
            }
            _ => {}
        }
        if let Some(base) = place.qualified() {
            return self.store(base, path, value);
        }
        let id = place.variable().expect("the checker lets only variables be assigned to");
        match (&self.schema[id].kind, self.variables.find(id)) {
            (VariableKind::Alias(aliased), _) => self.store(aliased, path, value),
            (_, Some((name, Storage::Plain(Form::Mutable)))) if path.is_empty() => quote!(*#name = #value;),
            (_, Some((name, Storage::Plain(_)))) if path.is_empty() => quote!(#name = #value;),
            (_, Some((name, _))) => quote!(#name.set(&[#(#path),*], #value);),
            (_, None) => unreachable!("statements come after the variables they use"),
        }
    }

    /// A VAR argument that is not a variable of its own goes through a temporary, and is stored back.
    fn procedure_call(&mut self, procedure: Target, arguments: &[Expr]) -> TokenStream {
        let schema = self.schema;
        let (mut before, mut passed, mut after) = (Vec::new(), Vec::new(), Vec::new());
        for (position, argument) in arguments.iter().enumerate() {
            let parameter = if let Target::Algorithm(id) = procedure {
                Some(schema[id].parameters[position])
            } else {
                None
            };
            if !parameter.map_or(position == 0, |id| matches!(schema[id].kind, VariableKind::VarParameter)) {
                passed.push(match parameter {
                    Some(parameter) => self.argument(argument, parameter),
                    None => self.expression(argument).detached(),
                });
                continue;
            }
            let is_alone = |id| {
                parameter.is_none() || arguments.iter().map(|it| self.mentions(it, id)).sum::<usize>() == 1
            };
            let Code { tokens: name, form } =
                match self.plain_variable(argument).filter(|(id, ..)| is_alone(*id)) {
                    Some((_, name, form)) => Code::new(form, quote!(#name)),
                    None => {
                        let (name, value) = (
                            self.unused_name(&format!("argument_{}", position + 1)),
                            self.expression(argument).owned(),
                        );
                        before.push(quote!(let mut #name = #value;));
                        after.push(self.store(argument, Vec::new(), quote!(#name)));
                        Code::new(Form::Variable, quote!(#name))
                    }
                };
            passed.push(if form == Form::Mutable || parameter.is_none() { name } else { quote!(&mut #name) });
        }
        let call = match procedure {
            Target::Algorithm(id) => self.invocation(id, passed),
            _ => {
                let (list, rest) = (&passed[0], &passed[1..]);
                let method =
                    ident(if procedure == Target::Builtin(Builtin::Insert) { "insert" } else { "remove" });
                quote!(#list.#method(#(#rest),*))
            }
        };
        quote!(#(#before)* #call; #(#after)*)
    }
}

fn first_summand(expr: &Expr) -> &Expr {
    if let ExprKind::Operation(BinaryOp::Add, left, _) = &expr.kind { first_summand(left) } else { expr }
}
