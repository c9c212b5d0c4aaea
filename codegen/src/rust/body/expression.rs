//! Prints expressions, term by term in the schema's order.

use express_ir::{Expr, Form, Op, Role, Search, TypeName, Var};
use express_parser::ast::{AggregateKind, AttributeId, BinaryOp, Builtin, Target, TypeId};
use proc_macro2::TokenStream;
use quote::quote;

use super::BodyWriter;
use super::code::{Code, CodeShape};
use super::operators::{builtin_method, method_of, symbol_of};
use crate::rust::names::variant_names;
use crate::rust::tables::types;
use crate::rust::tokens::{ident, integer, real};

/// The precedence of unary minus, above that of every binary operator.
const UNARY: u8 = 5;

impl BodyWriter<'_, '_> {
    pub(super) fn expression(&self, expr: &Expr) -> Code {
        let operands = &expr.operands[..];
        match &expr.op {
            Op::Integer(value) => Code::new(CodeShape::Literal, integer(*value)),
            Op::Real(value) => Code::new(CodeShape::Literal, real(*value)),
            Op::Text(text) => Code::new(CodeShape::Literal, quote!(#text)),
            Op::Item(enumeration, position) => {
                Code::new(CodeShape::Literal, self.item(*enumeration, *position))
            }
            Op::This => Code::new(CodeShape::Borrowed, quote!(this)),
            Op::Variable(var) => self.variable(*var),
            // Rust's `Into` does this where it can, and `Code` where it cannot.
            Op::AsValue => self.expression(&operands[0]),
            Op::Negate => {
                let operand = self.expression(&operands[0]).first_term(UNARY + 1);
                Code::new(CodeShape::Arithmetic(UNARY), quote!(-#operand))
            }
            Op::Not => {
                let operand = self.condition(&operands[0]);
                Code::new(CodeShape::Negation, quote!(!#operand))
            }
            Op::Binary(operator) if symbol_of(*operator).is_some() => {
                let symbol = symbol_of(*operator);
                let level = operator.precedence();
                let left = self.expression(&operands[0]).first_term(level);
                let right = self.expression(&operands[1]).term(level + 1);
                Code::new(CodeShape::Arithmetic(level), quote!(#left #symbol #right))
            }
            _ if expr.form == Form::Logical => Code::new(CodeShape::Logical, self.call(expr)),
            _ => Code::value(self.call(expr)),
        }
    }

    /// A `Logical` that a method can be called on.
    pub(super) fn condition(&self, expr: &Expr) -> TokenStream {
        self.expression(expr).logical_receiver()
    }

    /// An `impl Into<Value>`.
    pub(super) fn operand(&self, expr: &Expr) -> TokenStream {
        self.expression(expr).operand()
    }

    /// A `Value` or a `Logical` of its own, as its form says.
    pub(super) fn owned(&self, expr: &Expr) -> TokenStream {
        let code = self.expression(expr);
        match expr.form {
            Form::Logical => code.tokens,
            Form::Value => code.owned(),
        }
    }

    /// An operation that is a constant, a function or a method in Rust.
    fn call(&self, expr: &Expr) -> TokenStream {
        let module = self.module;
        let operands = &expr.operands[..];
        let on_first = |name, arguments: &[TokenStream]| self.method(&operands[0], name, arguments);
        match &expr.op {
            Op::Indeterminate => quote!(INDETERMINATE),
            Op::Logical(Some(true)) => quote!(TRUE),
            Op::Logical(Some(false)) => quote!(FALSE),
            Op::Logical(None) => quote!(UNKNOWN),
            Op::Bits(bits) => quote!(binary(#bits)),
            Op::Take(var) => {
                let name = self.variables.name(*var);
                quote!(#name.take())
            }
            Op::Constant(id) => self.invocation(Target::Constant(*id), operands),
            Op::Call(id) => self.invocation(Target::Algorithm(*id), operands),
            Op::Population(entity) => {
                let entity = module.ty(*entity);
                quote!(global_rule.population(#entity))
            }

            Op::Get(id) => on_first("get", &[self.attr(*id)]),
            Op::Find(search) => on_first("find", &[self.candidates(search)]),
            Op::Group(entity) => on_first("group", &[module.ty(*entity)]),
            Op::Index => self.plain_method("at", operands),
            Op::Slice => self.plain_method("slice", operands),
            Op::Splice => self.splice(operands),

            Op::Binary(operator) if operator.is_logical() => {
                self.logical_operation(*operator, operands)
            }
            Op::Binary(operator) => self.plain_method(method_of(*operator), operands),
            Op::Interval(operators) => self.interval(*operators, operands),
            Op::Builtin(Builtin::Nvl) => on_first("nvl", &[self.closure(None, &operands[1])]),
            Op::Builtin(builtin) => self.plain_method(&builtin_method(*builtin), operands),

            Op::Construct(entity) => {
                let entity = module.ty(*entity);
                let values = self.array(operands);
                quote!(construct(#entity, #values))
            }
            Op::Combine(entities, attributes) => {
                let entities = types(module, entities);
                let attributes = attributes.iter().map(|&id| self.attr(id));
                let values = operands.iter().map(|value| self.owned(value));
                quote!(combine(#entities, [#((#attributes, #values)),*]))
            }
            Op::Aggregate => {
                let members = self.array(operands);
                quote!(aggregate(#members))
            }
            Op::Repeated => {
                let arguments = operands.iter().map(|operand| self.operand(operand));
                quote!(repeated(#(#arguments),*))
            }
            Op::Query(element) => on_first("query", &[self.predicate(*element, &operands[1])]),
            Op::Count(element) => on_first("count", &[self.predicate(*element, &operands[1])]),

            Op::IsType(name) => on_first("is", &[self.type_name(name)]),
            Op::CountTypes(names) => {
                let types = names.iter().map(|name| self.type_name(name));
                on_first("count_types", &[quote!(&[#(#types),*])])
            }
            Op::UsedIn(entity, id) => on_first("used_in", &[module.ty(*entity), self.attr(*id)]),
            Op::Users => on_first("users", &[]),

            Op::Truth => on_first("truth", &[]),
            Op::OfType(_)
            | Op::OfConstant(_)
            | Op::IntoKind(_)
            | Op::IntoArray
            | Op::WithBounds
            | Op::IntoMember => self.conversion(expr),

            Op::Lend(_) | Op::Share(_) => unreachable!("it is only ever an argument"),
            Op::Integer(_)
            | Op::Real(_)
            | Op::Text(_)
            | Op::Item(..)
            | Op::This
            | Op::Variable(_)
            | Op::AsValue
            | Op::Negate
            | Op::Not => unreachable!("it has a shape of its own"),
        }
    }

    fn method(&self, receiver: &Expr, name: &str, arguments: &[TokenStream]) -> TokenStream {
        let receiver = self.expression(receiver).receiver();
        let name = ident(name);
        quote!(#receiver.#name(#(#arguments),*))
    }

    /// A method of the first operand that takes the others.
    fn plain_method(&self, name: &str, operands: &[Expr]) -> TokenStream {
        let arguments: Vec<_> = operands[1..]
            .iter()
            .map(|operand| self.operand(operand))
            .collect();
        self.method(&operands[0], name, &arguments)
    }

    fn array(&self, values: &[Expr]) -> TokenStream {
        let values = values.iter().map(|value| self.owned(value));
        quote!([#(#values),*])
    }

    fn variable(&self, var: Var) -> Code {
        let name = self.variables.name(var);
        let shape = match self.body[var].role {
            Role::Shared | Role::Captured => return Code::value(quote!(#name.value())),
            Role::Local if self.body[var].form == Form::Logical => CodeShape::Logical,
            Role::Local | Role::Counter => CodeShape::Variable,
            Role::Parameter | Role::Element => CodeShape::Borrowed,
            Role::VarParameter => CodeShape::Mutable,
            Role::Lazy => CodeShape::Lazy,
        };
        Code::new(shape, quote!(#name))
    }

    fn item(&self, enumeration: TypeId, position: usize) -> TokenStream {
        let name = self.module.type_name(enumeration);
        let items = &self.module.schema[enumeration].items;
        let variant = ident(&variant_names(&items[..=position])[position]);
        quote!(#name::#variant)
    }

    fn attr(&self, id: AttributeId) -> TokenStream {
        self.module.attr_within(self.entity, id)
    }

    /// A `&[Attr]`.
    pub(super) fn candidates(&self, search: &Search) -> TokenStream {
        if search.is_by_name {
            let module = self.module.import("any");
            let table = ident(&search.name.to_ascii_uppercase());
            return quote!(#module::#table);
        }
        let attrs = search.candidates.iter().map(|&id| self.attr(id));
        quote!(&[#(#attrs),*])
    }

    fn type_name(&self, name: &TypeName) -> TokenStream {
        match name {
            TypeName::Known(target) => self.module.ty(*target),
            TypeName::Unknown(text) => quote!(no_such_type(#text)),
        }
    }

    fn invocation(&self, target: Target, arguments: &[Expr]) -> TokenStream {
        let function = self.module.function(target);
        let arguments = arguments.iter().map(|argument| self.argument(argument));
        quote!(#function(#(#arguments),*))
    }

    fn argument(&self, argument: &Expr) -> TokenStream {
        let (Op::Lend(var) | Op::Share(var)) = argument.op else {
            return self.expression(argument).reference();
        };
        let name = self.variables.name(var);
        match self.body[var].role {
            Role::VarParameter | Role::Captured => quote!(#name),
            Role::Shared => quote!(&#name),
            _ => quote!(&mut #name),
        }
    }

    /// `|parameter| result`, where the operation reads the parameter. A closure that would only
    /// pass its parameter to a function is that function.
    pub(super) fn closure(
        &self,
        parameter: Option<(&Op, TokenStream)>,
        result: &Expr,
    ) -> TokenStream {
        let (read, name) = parameter.unzip();
        let passes_it_on = result.operands.iter().map(|operand| &operand.op).eq(read);
        let function = match result.op {
            Op::Call(id) if passes_it_on => self.module.function(Target::Algorithm(id)),
            Op::Constant(id) if passes_it_on => self.module.function(Target::Constant(id)),
            _ => {
                let result = self.owned(result);
                return quote!(|#name| #result);
            }
        };
        quote!(#function)
    }

    fn predicate(&self, element: Var, condition: &Expr) -> TokenStream {
        let name = self.variables.binding(element);
        self.closure(Some((&Op::Variable(element), quote!(#name))), condition)
    }

    fn logical_operation(&self, operator: BinaryOp, operands: &[Expr]) -> TokenStream {
        let left = self.condition(&operands[0]);
        let name = ident(method_of(operator));
        let right = match operator {
            BinaryOp::Xor => self.owned(&operands[1]),
            _ => self.closure(None, &operands[1]),
        };
        quote!(#left.#name(#right))
    }

    fn interval(&self, operators: [BinaryOp; 2], terms: &[Expr]) -> TokenStream {
        let [low, item, high] = [0, 1, 2].map(|position| self.operand(&terms[position]));
        let [first, second] = operators.map(|operator| match operator {
            BinaryOp::Less => quote!(LESS),
            _ => quote!(AT_MOST),
        });
        quote!(interval(#low, #first, #item, #second, #high))
    }

    fn splice(&self, operands: &[Expr]) -> TokenStream {
        let arguments = [
            self.operand(&operands[1]),
            self.operand(&operands[2]),
            self.owned(&operands[3]),
        ];
        self.method(&operands[0], "spliced", &arguments)
    }

    fn conversion(&self, expr: &Expr) -> TokenStream {
        let Expr {
            op: inner,
            operands: members,
            ..
        } = &expr.operands[0];
        let literal = match (&expr.op, inner) {
            (Op::IntoKind(AggregateKind::List), Op::Aggregate) => Some(quote!(list_of)),
            (Op::IntoKind(AggregateKind::Set), Op::Aggregate) => Some(quote!(set_of)),
            _ => None,
        };
        if let Some(function) = literal {
            let members = self.array(members);
            return quote!(#function(#members));
        }

        let (name, argument) = match expr.op {
            Op::OfType(id) => ("of_type", Some(self.module.ty(id))),
            Op::IntoArray => ("into_array", Some(self.operand(&expr.operands[1]))),
            Op::WithBounds => {
                let bounds = expr.operands[1..].iter().map(|bound| self.operand(bound));
                ("with_bounds", Some(quote!(#(#bounds),*)))
            }
            Op::OfConstant(id) => {
                let number = self.module.program.number_of_constant(id);
                ("of_constant", Some(integer(number.into())))
            }
            Op::IntoKind(AggregateKind::List) => ("into_list", None),
            Op::IntoKind(AggregateKind::Set) => ("into_set", None),
            Op::IntoKind(AggregateKind::Bag) => ("into_bag", None),
            Op::IntoMember => ("into_member", None),
            _ => unreachable!("{:?} is no conversion", expr.op),
        };
        let value = self.expression(&expr.operands[0]).owned_receiver();
        let name = ident(name);
        quote!(#value.#name(#argument))
    }
}
