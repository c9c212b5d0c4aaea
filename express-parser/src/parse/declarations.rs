//! Builds schemas, and the parts that several kinds of declaration share.

use super::{Builder, Children, Node, Rule};
use crate::ast::{AlgorithmKind, Constant, DomainRule, Interface, Name, Scope, ScopeId};

impl Builder<'_> {
    pub(super) fn schema(&mut self, node: Node) {
        let scope = self.schema_scope(&node);
        self.declarations(&node, scope);
    }

    /// The scope of a schema, from its heading.
    pub(super) fn schema_scope(&mut self, node: &Node) -> ScopeId {
        let interfaces = node
            .all(Rule::interface)
            .map(|interface| self.interface(&interface))
            .collect();
        self.scope(Scope {
            name: self.name(node.one(Rule::name)),
            interfaces,
            ..Scope::default()
        })
    }

    pub(super) fn scope(&mut self, scope: Scope) -> ScopeId {
        self.schema.scopes.push(scope);
        ScopeId(self.schema.scopes.len() - 1)
    }

    fn interface(&self, node: &Node) -> Interface {
        let mut imports = Vec::new();
        for import in node.all(Rule::import) {
            let name = self.name(import.first());
            let alias = import.all(Rule::name).nth(1).map(|alias| self.name(alias));
            imports.push((name, alias));
        }
        Interface {
            is_use: node.has(Rule::USE),
            schema: self.name(node.one(Rule::name)),
            imports,
        }
    }

    /// Builds what a schema or an algorithm declares.
    pub(super) fn declarations(&mut self, owner: &Node, scope: ScopeId) {
        for node in owner.clone().into_inner() {
            self.declaration(&node, scope);
        }
    }

    /// Builds the node, if it is a declaration.
    pub(super) fn declaration(&mut self, node: &Node, scope: ScopeId) {
        match node.as_rule() {
            Rule::entity => self.entity(node, scope),
            Rule::defined_type => self.defined_type(node, scope),
            Rule::subtype_constraint => self.subtype_constraint(node, scope),
            Rule::function => self.algorithm(node, scope, AlgorithmKind::Function),
            Rule::procedure => self.algorithm(node, scope, AlgorithmKind::Procedure),
            Rule::global_rule => self.algorithm(node, scope, AlgorithmKind::Rule),
            Rule::constants => {
                for constant in node.all(Rule::constant) {
                    self.constant(&constant, scope);
                }
            }
            _ => {}
        }
    }

    fn constant(&mut self, node: &Node, scope: ScopeId) {
        let constant = Constant {
            name: self.name(node.first()),
            scope,
            ty: self.type_of(node),
            value: self.expression_of(node),
        };
        self.schema.constants.push(constant);
    }

    /// A clause's label, or else its position from 1.
    pub(super) fn label(&self, clause: &Node, index: usize) -> Name {
        match clause.optional(Rule::label) {
            Some(label) => self.name(label.first()),
            None => Name {
                text: (index + 1).to_string(),
                span: self.span(clause),
            },
        }
    }

    pub(super) fn domain_rules(&mut self, owner: &Node) -> Vec<DomainRule> {
        owner
            .all(Rule::domain_rule)
            .enumerate()
            .map(|(index, rule)| DomainRule {
                label: self.label(&rule, index),
                condition: self.expression_of(&rule),
            })
            .collect()
    }
}
