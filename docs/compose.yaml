# Search servers for development, on loopback and without security. Start one by its name:
#   docker compose --file compose.yaml up opensearch
services:
  opensearch:
    image: opensearchproject/opensearch:2.19.6
    environment:
      discovery.type: single-node
      DISABLE_SECURITY_PLUGIN: 'true'
      DISABLE_INSTALL_DEMO_CONFIG: 'true'
    ports: ['127.0.0.1:9200:9200']
  elasticsearch:
    image: elasticsearch:8.15.5
    environment:
      discovery.type: single-node
      xpack.security.enabled: 'false'
      ES_JAVA_OPTS: -Xms1g -Xmx1g
    ports: ['127.0.0.1:9201:9200']
  solr:
    image: solr:9.10.1
    command: solr-foreground -c
    ports: ['127.0.0.1:8983:8983']
