//! Adds to each schema the names that its USE FROM and REFERENCE FROM bring in.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use super::names::wrong_kind;
use crate::ast::{Interface, Name, Scope, ScopeId, Target};
use crate::diagnostic::Problem;
use crate::words::closest_name;

/// An interface whose schema was found.
struct Link {
    into: ScopeId,
    from: ScopeId,
    interface: Interface,
}

impl Link {
    /// USE FROM brings only entities and types; REFERENCE FROM brings anything.
    fn can_bring(&self, target: Target) -> bool {
        target.is_named_type() || !self.interface.is_use
    }

    fn is_whole_schema(&self) -> bool {
        self.interface.imports.is_empty()
    }
}

/// The names that each schema has only by REFERENCE FROM, and so does not pass on.
type Referenced = FxHashMap<ScopeId, FxHashSet<String>>;

/// Makes a name visible in a schema, unless it has one like it. Says whether that was new.
fn bring(
    scope: &mut Scope,
    link: &Link,
    key: &str,
    target: Target,
    referenced: &mut Referenced,
) -> bool {
    let is_used = link.interface.is_use && target.is_named_type();
    match scope.names.get(key) {
        None => {
            scope.names.insert(key.to_owned(), target);
            if !is_used {
                referenced
                    .entry(link.into)
                    .or_default()
                    .insert(key.to_owned());
            }
        }
        Some(&visible) => {
            let was_referenced = |keys: &mut FxHashSet<String>| keys.remove(key);
            if !(is_used
                && visible == target
                && referenced.get_mut(&link.into).is_some_and(was_referenced))
            {
                return false;
            }
        }
    }
    if is_used {
        scope.used.push((key.to_owned(), target));
    }
    true
}

impl Checker<'_> {
    pub(super) fn resolve_interfaces(&mut self) {
        let links = self.links();

        // Schemas may interface one another in a circle, so this repeats until nothing new arrives.
        let mut seen_by_links = vec![None; links.len()];
        let mut referenced = Referenced::default();
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for (link, seen) in links.iter().zip(&mut seen_by_links) {
                has_grown |= self.import(link, seen, &mut referenced);
            }
        }

        for link in &links {
            for (name, alias) in &link.interface.imports {
                self.check_import(link, name, alias.as_ref().unwrap_or(name));
            }
            if link.is_whole_schema() {
                self.warn_of_clashes(link);
            }
        }
        for scope in &mut self.schema.scopes {
            scope.used.sort_unstable();
        }
        for (id, keys) in referenced {
            let scope = &mut self.schema[id];
            let named = keys.into_iter().map(|key| (scope.names[&key], key));
            let types = named.filter(|(target, _)| target.is_named_type());
            scope.referenced = types.map(|(target, key)| (key, target)).collect();
            scope.referenced.sort_unstable();
        }
    }

    fn links(&mut self) -> Vec<Link> {
        let mut links = Vec::new();
        for into in self.schema.scope_ids() {
            for interface in self.schema[into].interfaces.clone() {
                match self.schema_named(&interface.schema) {
                    Some(from) => links.push(Link {
                        into,
                        from,
                        interface,
                    }),
                    None => self.problems.push(self.unknown_schema(&interface.schema)),
                }
            }
        }
        links
    }

    fn schema_named(&self, name: &Name) -> Option<ScopeId> {
        self.schema.scope_ids().find(|&id| {
            let scope = &self.schema[id];
            scope.parent.is_none() && scope.name.is(&name.text)
        })
    }

    fn unknown_schema(&self, name: &Name) -> Problem {
        let message = format!("there is no schema `{name}`");
        let problem = Problem::error("unknown-schema", name.span, message);
        let known = self.schema.schemas().map(|scope| scope.name.text.as_str());
        match closest_name(&name.text, known) {
            None => problem.help("give the file that declares it together with this one"),
            near => problem.suggest(near),
        }
    }

    /// Brings in what the link offers so far, and says whether any of it was new. `seen` is how many
    /// of the other schema's used names an earlier round has brought.
    fn import(
        &mut self,
        link: &Link,
        seen: &mut Option<usize>,
        referenced: &mut Referenced,
    ) -> bool {
        let mut has_grown = false;
        let listed = match (link.is_whole_schema(), *seen) {
            (true, Some(_)) => Vec::new(),
            (true, None) => self.declared_by(link.from),
            (false, _) => self.offered_by_name(link),
        };
        for (key, target) in listed {
            if link.can_bring(target) || !link.is_whole_schema() {
                has_grown |= bring(&mut self.schema[link.into], link, &key, target, referenced);
            }
        }
        if link.is_whole_schema()
            && let Ok([from, into]) = self
                .schema
                .scopes
                .get_disjoint_mut([link.from.0, link.into.0])
        {
            for (key, target) in &from.used[seen.unwrap_or(0)..] {
                has_grown |= bring(into, link, key, *target, referenced);
            }
            *seen = Some(from.used.len());
        }
        has_grown
    }

    /// What a schema declares itself, under any name that it has for it.
    fn declared_by(&self, scope: ScopeId) -> Vec<(String, Target)> {
        let names = self.schema[scope].names.iter();
        let own = names.filter(|&(_, &target)| self.home_of(target) == Some(scope));
        own.map(|(key, &target)| (key.clone(), target)).collect()
    }

    /// What the interface lists, each by the key that it gets here.
    fn offered_by_name(&self, link: &Link) -> Vec<(String, Target)> {
        let mut offered = Vec::new();
        for (name, alias) in &link.interface.imports {
            if let Some(&target) = self.schema[link.from].names.get(&name.key()) {
                let local = alias.as_ref().unwrap_or(name);
                offered.push((local.key(), target));
            }
        }
        offered
    }

    /// The scope that declares a target.
    fn home_of(&self, target: Target) -> Option<ScopeId> {
        self.schema.declaration(target).map(|(_, home)| home)
    }

    /// Checks one listed name, which is called `local` in the schema that imports it.
    fn check_import(&mut self, link: &Link, name: &Name, local: &Name) {
        let schema = &*self.schema;
        let Some(&offered) = schema[link.from].names.get(&name.key()) else {
            let message = format!("schema `{}` has no `{name}`", schema[link.from].name);
            let near = self.suggestion(link.from, &name.text, |_| true);
            let problem = Problem::error("unknown-name", name.span, message);
            self.problems.push(problem.suggest(near));
            return;
        };

        if let Some(&visible) = schema[link.into].names.get(&local.key())
            && visible != offered
            && let Some((first, _)) = schema.declaration(visible)
        {
            self.problems.push(self.duplicate(local, first));
        }
        if !link.can_bring(offered) {
            let help = "interface it with REFERENCE FROM";
            self.problems
                .push(wrong_kind(name, "type or entity").help(help));
        }
    }

    /// A whole schema may bring a name that stands for something else here.
    fn warn_of_clashes(&mut self, link: &Link) {
        let schema = &*self.schema;
        let mut clashes = Vec::new();
        for (key, &offered) in &schema[link.from].names {
            if let Some((name, home)) = schema.declaration(offered)
                && home == link.from
                && link.can_bring(offered)
                && let Some(&visible) = schema[link.into].names.get(key)
                && visible != offered
                && let Some(visible_home) = self.home_of(visible)
            {
                clashes.push((&name.text, visible_home));
            }
        }
        clashes.sort();

        let other = &link.interface.schema;
        for (name, visible_home) in clashes {
            let winner = &schema[visible_home].name;
            let message =
                format!("`{other}` has a `{name}` too; here the name means that of `{winner}`");
            let help = "list what is needed, and give one of the two another name with AS";
            let problem = Problem::warning("ambiguous-name", other.span, message);
            self.problems.push(problem.help(help));
        }
    }
}
