namespace GridOps.Tests;

/// <summary>Synthetic inputs of any size. Each is written into a folder, and its path returned.</summary>
internal static class Large
{
    /// <summary>Buses hang in chains of a hundred from a backbone.</summary>
    public static string Case(string folder, int buses, int units)
    {
        Lines(folder, "case.yaml", "peak_mw: 100");
        Lines(folder, "load.csv", "hour,energy", 25, hour => $"{hour},1");
        Lines(folder, "buses.csv", "bus,load_share", buses, bus => $"b{bus},{1.0 / buses}");
        Lines(folder, "lines.csv", "line,from_bus,to_bus,reactance_pu,limit_mw,contingency", buses - 1, line =>
            $"l{line},b{((line + 1) % 100 == 0 ? line - 99 : line)},b{line + 1},0.001,inf,no"
        );
        Lines(
            folder,
            "units.csv",
            "unit,bus,max_mw,min_mw,min_up_h,min_down_h,ramp_mw_per_h,fast_start,startup_h,shutdown_h,startup_mw,nonspin_max_mw,no_load_cost,"
                + "energy_cost,startup_cost,shutdown_cost,reserve_up_cost,reserve_down_cost,nonspin_cost,initial_h,contingency",
            units,
            unit => $"g{unit},b{unit % buses},150,0,1,1,900,yes,0,0,150,0,0,{20 + unit},0,0,0,0,0,5,no"
        );
        return folder;
    }

    public static string Recording(string folder, int rows) =>
        Lines(folder, "recorded.csv", "time,mw", rows, row =>
            $"{new DateTime(2000, 1, 1).AddMinutes(5.0 * row):s}Z,{1000 + row % 288}"
        );

    public static string Events(string folder, int events) =>
        Lines(folder, "events.yaml", "events:", events, i =>
            $"- {{at: '{new TimeOnly(0, 1).AddMinutes(i * 1400.0 / events):HH:mm:ss}', load_step: {1 - 2 * (i % 2)}}}"
        );

    /// <param name="hosts">The nodes that may have the engine.</param>
    public static string Site(string folder, int nodes, int pipes = 0, int hosts = 1, int units = 3)
    {
        Lines(folder, "site.yaml", "voltage_kv: 11");
        Lines(folder, "nodes.csv", "node,load_share", nodes, node => $"n{node},{1.0 / nodes}");
        Lines(folder, "lines.csv", "line,from_node,to_node,resistance_ohm,reactance_ohm,limit_kva", nodes - 1, line =>
            $"l{line},n{line / 2},n{line + 1},0.01,0.01,900"
        );
        Lines(folder, "pipes.csv", "pipe,from_node,to_node,limit_kw,loss", pipes, pipe => $"p{pipe},n0,n1,100,0.1");
        Lines(
            folder,
            "engines.csv",
            "technology,nodes,size_kw,cost_per_kw,life_years,min_load,efficiency,fuel_cost_per_kwh,fuel_co2_kg_per_kwh,max_units",
            1,
            _ =>
                $"diesel,{string.Join('|', Enumerable.Range(0, hosts).Select(node => $"n{node}"))},400,1000,10,0.3,0.4,0.1,0.2,{units}"
        );
        Lines(folder, "loads.csv", "month,day_type,days,hour,electric_kw", 24, hour => $"1,week,365,{hour},{300 + hour}");
        return folder;
    }

    public static string Lines(string folder, string name, string first, int count = 0, Func<int, string>? line = null)
    {
        var path = Path.Combine(Directory.CreateDirectory(folder).FullName, name);
        File.WriteAllLines(path, Enumerable.Range(0, count).Select(i => line!(i)).Prepend(first));
        return path;
    }
}
