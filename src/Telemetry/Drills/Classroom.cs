namespace GridOps.Telemetry;

/// <summary>A class's folder, open for writing: its store, and a drill's store for each trainee.</summary>
internal sealed class Classroom : IDisposable
{
    private readonly List<RunStore> _grids = [];
    private readonly Lock _exporting = new();

    private Classroom(ClassStore store) => Store = store;

    public ClassStore Store { get; }

    public IReadOnlyList<RunStore> Grids => _grids;

    /// <param name="first">The first trainee's drill, played up to its start. The others begin as copies of it.</param>
    public static void Create(string folder, IReadOnlyList<string> names, RunStore first)
    {
        foreach (var (index, name) in names.Index().Skip(1))
        {
            using var copy = first.CopyTo(ClassStore.FolderOf(folder, index + 1));
            copy.Trainee = name;
        }

        first.Trainee = names[0];
        ClassStore.Create(folder, names).Dispose();
    }

    /// <exception cref="Grid.InputException">A store is missing, damaged or in use.</exception>
    public static Classroom Open(string folder)
    {
        var room = new Classroom(ClassStore.Open(folder));
        try
        {
            foreach (var number in Enumerable.Range(1, room.Store.Roll.Names.Length))
                room._grids.Add(RunStore.Open(ClassStore.FolderOf(folder, number), write: true));
            return room;
        }
        catch
        {
            room.Dispose();
            throw;
        }
    }

    /// <summary>Writes the record of the whole class.</summary>
    public void Export()
    {
        lock (_exporting)
            ResultFolder.Fill(Store.Folder, staging => TrainingRecord.Write(_grids, staging));
    }

    public void Dispose()
    {
        _grids.ForEach(grid => grid.Dispose());
        Store.Dispose();
    }
}
