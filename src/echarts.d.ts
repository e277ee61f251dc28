// The pages load Apache ECharts as a plain script.
declare const echarts: typeof import("echarts");
type EChart = import("echarts").ECharts;
type EChartOption = import("echarts").EChartsOption;
