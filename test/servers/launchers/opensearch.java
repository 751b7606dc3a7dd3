import java.util.List;
import java.util.Map;
import org.opensearch.analysis.common.CommonAnalysisPlugin;
import org.opensearch.common.logging.LogConfigurator;
import org.opensearch.common.settings.Settings;
import org.opensearch.env.Environment;
import org.opensearch.node.InternalSettingsPreparer;
import org.opensearch.node.Node;
import org.opensearch.transport.Netty4Plugin;

/** One OpenSearch node, from the jars of Maven Central. Each argument is a setting: name=value. */
class OpenSearchNode extends Node {
  public static void main(String[] arguments) throws Exception {
    Settings.Builder settings = Settings.builder();
    for (String argument : arguments) settings.put(argument.split("=", 2)[0], argument.split("=", 2)[1]);
    LogConfigurator.setNodeName(settings.get("node.name"));
    LogConfigurator.configureWithoutConfig(Settings.builder().put("logger.level", "WARN").build());
    new OpenSearchNode(InternalSettingsPreparer.prepareEnvironment(settings.build(), Map.of(), null, null)).start();
    System.out.println("node started");
    Thread.currentThread().join();
  }

  OpenSearchNode(Environment environment) {
    super(environment, List.of(Netty4Plugin.class, CommonAnalysisPlugin.class), true);
  }
}
