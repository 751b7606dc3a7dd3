"""Arguments: the corpus, the queries, an empty folder and the milliseconds for each class. Prints JSON."""
import json
import sys
from pathlib import Path
from time import perf_counter

from tantivy import Document, Index, Occur, Query, SchemaBuilder

corpus, query_file, folder, budget = sys.argv[1:]
texts = Path(corpus).read_text().split("\n")[:-1]
schema = SchemaBuilder().add_text_field("key", stored=True, tokenizer_name="raw").add_text_field("body").build()

start = perf_counter()
writer = Index(schema, path=folder).writer(heap_size=1 << 30, num_threads=1)
for key, body in enumerate(texts):
    writer.add_document(Document(key=f"{key:07}", body=body))
writer.commit()
writer.wait_merging_threads()
index_ms = (perf_counter() - start) * 1000

start = perf_counter()
searcher = Index.open(folder).searcher()
open_ms = (perf_counter() - start) * 1000


def term(word):
    return Query.term_query(schema, "body", word)


BUILDERS = {
    "term": lambda words: term(words[0]),
    "and": lambda words: Query.boolean_query([(Occur.Must, term(word)) for word in words]),
    "or": lambda words: Query.boolean_query([(Occur.Should, term(word)) for word in words]),
    "phrase": lambda words: Query.phrase_query(schema, "body", words),
    "prefix": lambda words: Query.fuzzy_term_query(schema, "body", words[0], distance=0, prefix=True),
    "fuzzy": lambda words: Query.fuzzy_term_query(schema, "body", words[0], distance=2),
}


def time_each(queries, count, best=None):
    """Each query's fastest time in µs."""
    best = best or [float("inf")] * len(queries)
    deadline = perf_counter() + int(budget) / 1000
    while perf_counter() < deadline:
        for i, query in enumerate(queries):
            before = perf_counter()
            searcher.search(query, 10, count=count)
            best[i] = min(best[i], (perf_counter() - before) * 1e6)
    return best


rows = [line.split("\t") for line in Path(query_file).read_text().splitlines()]
classes = {}
for kind, build in list(BUILDERS.items()) * 8:
    queries = [build(words.split(" ")) for name, words in rows if name == kind]
    known = classes.get(kind) or {"counts": [searcher.search(query, 10).count for query in queries]}
    known["top"] = time_each(queries, False, known.get("top"))
    known["withTotal"] = time_each(queries, True, known.get("withTotal"))
    classes[kind] = known

print(json.dumps({
    "indexMs": index_ms,
    "openMs": open_ms,
    "size": sum(file.stat().st_size for file in Path(folder).iterdir()),
    "overhead": time_each([Query.empty_query()], False)[0],
    "classes": classes,
}))
