import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.index.memory.MemoryIndex;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.Query;

/** Prints the lines per second of the fastest pass. The index is reused, and the query is parsed once. */
public class OneLineMatches {
  public static void main(String[] args) throws Exception {
    String line = args[0];
    int lines = Integer.parseInt(args[2]);
    int passes = Integer.parseInt(args[3]);
    Analyzer analyzer = new StandardAnalyzer();
    Query query = new QueryParser("content", analyzer).parse(args[1]);
    MemoryIndex index = new MemoryIndex();
    long counter = 0;
    long best = Long.MAX_VALUE;
    for (int pass = 0; pass < passes; pass++) {
      long start = System.nanoTime();
      for (int i = 0; i < lines; i++) {
        index.reset();
        index.addField("content", line + counter++, analyzer);
        if (index.search(query) <= 0) throw new IllegalStateException("A line did not match.");
      }
      best = Math.min(best, System.nanoTime() - start);
    }
    System.out.println(lines * 1e9 / best);
  }
}
