# The full image has the compilers that better-sqlite3 needs where it has no ready binary.
FROM node:20-bookworm AS build
WORKDIR /app
COPY . .
# `npm ci` also builds, through the prepare script.
RUN npm ci && npm prune --omit=dev --ignore-scripts && chmod +x dist/src/cli/main.js

FROM node:20-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/config config
COPY --from=build /app/migrations migrations
RUN ln -s /app/dist/src/cli/main.js /usr/local/bin/plateherd && install -d -o node -g node /data
USER node
ENV PLATEHERD_DATA=/data PLATEHERD_HOST=0.0.0.0
VOLUME /data
EXPOSE 7420
ENTRYPOINT ["plateherd"]
CMD ["serve"]
