const PRELUDE = `#define L(m) pthread_mutex_lock(&m)
#define U(m) pthread_mutex_unlock(&m)
#define TRY(m) pthread_mutex_trylock(&m)
`;

/** Each program, and the pairs of a held and a taken lock in it. */
export const ORDERS = [
  ["release", "void f() { L(a); U(a); L(b); L(c); }", "b c"],
  ["branches", "void f(int x) { if (x) L(a); else L(b); L(c); }", "a c,b c"],
  ["the same flag", "void f(int x) { if (x) L(a); L(b); U(b); if (x) U(a); L(c); }", "a b"],
  ["a changed flag", "void f(int x) { if (x) L(a); x = g(); if (x) U(a); L(c); }", "a c"],
  ["an early return", "void f(int x) { L(a); if (x) { U(a); return; } L(b); }", "a b"],
  ["exit", "void f(int x) { if (x) { L(a); exit(1); } L(b); }", ""],
  ["goto", "void f(int x) { L(a); if (x) goto out; U(a); return; out: L(b); }", "a b"],
  ["a loop's next round", "void f() { while (g()) { L(b); U(b); U(a); L(a); } }", "a b"],
  ["break", "void f() { for (;;) { L(a); if (g()) break; U(a); } L(b); }", "a b"],
  ["switch", "void f(int x) { switch (x) { case 1: L(a); case 2: L(b); break; default: L(c); } }", "a b"],
  ["trylock", "void f() { L(a); if (TRY(b) == 0) { L(c); U(c); U(b); } else L(d); }", "a c,a d,b c"],
  ["a kept status", "void f() { int r = TRY(a); if (r == EBUSY) L(a); else if (r) return; L(b); }", "a b"],
  ["a wait", "void f() { L(a); L(b); pthread_cond_wait(&c, &a); }", "a b,b a"],
  ["recursion", "void f(int n) { if (n) g(n); L(b); U(b); } void g(int n) { f(n); } void h() { L(a); g(1); }", "a b"],
  [
    "a list",
    "void w(struct n *p) { L(p->m); if (p->next) w(p->next); U(p->m); } struct n { struct n *next; };",
    "n.m n.m",
  ],
  ["a wrapper", "void take(pthread_mutex_t *m) { pthread_mutex_lock(m); } void f() { take(&a); take(&b); }", "a b"],
  [
    "a wrapper's status",
    "int t() { if (g()) return -1; L(a); return 0; } void f() { if (t()) L(b); else L(c); }",
    "a c",
  ],
  ["two parameters", "void two(M *x, M *y) { L(*x); L(*y); } void f() { two(&b, &a); }", "b a"],
  ["a callee that lets go", "void g() { U(a); L(b); U(b); L(a); } void f() { L(a); g(); U(a); L(c); }", ""],
  ["members", "typedef struct s { struct t *in; } S; void f(void *v) { S *p = v; L(p->m); L(p->in->m); }", "s.m t.m"],
  ["a typedef's pointer", "typedef S size_t; void f() { ref p; p = &a; L(*p); M own = INIT; L(own); }", "a f:own"],
  ["a pointer", "void f() { pthread_mutex_t *p = &a; pthread_mutex_lock(p); L(b); }", "a b"],
  [
    "a lock's own record",
    "struct my_mutex a, b; void t(struct my_mutex *x) { L(x->m); } void f() { t(&a); t(&b); }",
    "a.m b.m",
  ],
  [
    "#if",
    "void f() {\n#ifdef X\nL(a);\n#endif\n#if 0\nL(z);\n#endif\nL(b); U(b);\n#ifdef X\nU(a);\n#endif\nL(c); }",
    "a b",
  ],
  ["a recursive mutex", "M a = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP; void f() { L(a); L(a); U(a); L(b); }", "a b"],
  [
    "a file from Windows",
    "#define BOTH() \\\r\n do { L(a); \\\r\n L(b); } while (0)\r\nvoid f() { BOTH(); }\r\n",
    "a b",
  ],
].map(([name, source, pairs]) => ({ name, source: PRELUDE + source, pairs }));

/** Each program, and the headings of its report. */
export const DEADLOCKS = [
  [
    "a mutex made recursive",
    "void r(M *m) { set(&t, PTHREAD_MUTEX_RECURSIVE); pthread_mutex_init(m, &t); } void f() { r(&a); L(a); L(a); }",
    "",
  ],
  ["one order", "void f() { L(a); L(b); } void g() { L(a); L(b); }", ""],
  [
    "three locks",
    "void f() { L(a); L(b); } void g() { L(b); L(c); } void h() { L(c); L(a); }",
    "cycle: a -> b -> c -> a",
  ],
  ["backing off", "void f() { L(a); L(b); } void g() { L(b); if (TRY(a)) U(b); }", ""],
  [
    "one mutex twice",
    "void g(struct s *q) { L(q->m); } void f(struct s *p) { L(p->m); g(p); }",
    "self-deadlock: s.m -> s.m",
  ],
  ["two objects", "void f(struct s *p, struct s *q) { L(p->m); L(q->m); }", "two of a kind: s.m -> s.m"],
].map(([name, source, heading]) => ({ name, source: PRELUDE + source, heading }));
