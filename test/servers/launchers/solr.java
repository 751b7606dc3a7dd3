import java.nio.file.Path;
import org.apache.solr.cloud.MiniSolrCloudCluster;
import org.apache.solr.embedded.JettyConfig;

/** A SolrCloud of one node with its own ZooKeeper, both on loopback. The arguments are a folder and a port. */
class SolrCloud {
  public static void main(String[] arguments) throws Exception {
    JettyConfig jetty = JettyConfig.builder().setPort(Integer.parseInt(arguments[1])).build();
    new MiniSolrCloudCluster(1, Path.of(arguments[0]), MiniSolrCloudCluster.DEFAULT_CLOUD_SOLR_XML, jetty);
    System.out.println("cloud started");
    Thread.currentThread().join();
  }
}
