FROM mcr.microsoft.com/dotnet/sdk:10.0.401 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Cli --use-current-runtime --self-contained false --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0.12
COPY --from=build /app /app
RUN mkdir /runs && chown app /runs
USER app
WORKDIR /runs
ENTRYPOINT ["dotnet", "/app/gridops.dll"]
