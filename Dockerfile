FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN mvn --batch-mode --quiet -Dquick -Pdist -Dmaven.test.skip=true package \
  && mkdir /opt/affectstream \
  && tar -xzf ops/target/affectstream-*.tar.gz -C /opt/affectstream --strip-components 1

FROM eclipse-temurin:17-jre
RUN useradd --system --create-home --uid 10001 affect \
  && install -d -o affect /data /archive
COPY --from=build /opt/affectstream /opt/affectstream
ENV PATH=/opt/affectstream/bin:$PATH
USER affect
WORKDIR /data
ENTRYPOINT ["affect"]
CMD ["--help"]
